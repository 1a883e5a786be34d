import type { LoggerService } from '@nestjs/common';
import type { FastifyInstance } from 'fastify';
import { destination, type LevelWithSilent, type Logger, pino, stdTimeFunctions } from 'pino';
import { signedInUser } from './access.guard';

export type LogLevel = LevelWithSilent;

/** One JSON object a line, on standard error. */
export function createLogger(level: LogLevel): Logger {
  const formatters = { level: (label: string): object => ({ level: label }) };
  return pino({ level, formatters, timestamp: stdTimeFunctions.isoTime }, destination({ dest: 2, sync: true }));
}

/** Headers and query strings stay out of the log: the one holds tokens, the other a user's own words. */
export function logRequests(fastify: FastifyInstance, logger: Logger): void {
  fastify.addHook('onRequest', (request, reply, done) => {
    void reply.headers({ 'x-request-id': request.id, 'x-content-type-options': 'nosniff' });
    done();
  });
  fastify.addHook('onResponse', (request, reply, done) => {
    const [path = ''] = request.url.split('?');
    const { id: requestId, method } = request;
    const entry = { requestId, method, path, status: reply.statusCode, ms: Math.round(reply.elapsedTime) };
    logger[path.startsWith('/health/') || path === '/metrics' ? 'debug' : 'info'](
      { ...entry, user: signedInUser(request)?.name },
      'request',
    );
    done();
  });
}

export function nestLogger(logger: Logger): LoggerService {
  const at =
    (level: 'debug' | 'warn' | 'error') =>
    (message: unknown, ...rest: unknown[]): void => {
      const context = rest.at(-1);
      logger[level](typeof message === 'string' ? { context, msg: message } : { context, ...(message as object) });
    };
  // Nest announces every module and route at its ordinary level.
  return { log: at('debug'), warn: at('warn'), error: at('error') };
}
