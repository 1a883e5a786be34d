import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException, Logger } from '@nestjs/common';
import { isOutage, lostTableRefusal } from '@plumbline/event-log';
import { messageOf, Refusal, type RefusalKind } from '@plumbline/refusal';
import type { FastifyReply } from 'fastify';
import { Field } from './fields';

/** RFC 9457. */
export class Problem {
  @Field('A name for the kind of problem') type!: string;
  @Field('The HTTP status, in words') title!: string;
  @Field('The HTTP status') status!: number;
  @Field('The cause, and what to do') detail!: string;
  @Field('The request, as named in the server log') instance!: string;
  @Field('The file at fault', { optional: true }) file?: string;
  @Field('The line at fault', { optional: true }) line?: number;
  @Field('The column at fault: its name, or its number in JSON', { optional: true }) column?: string;
}

const STATUS_OF: Readonly<Record<RefusalKind, number>> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  'too-large': 413,
  'too-many-requests': 429,
  unavailable: 503,
};

const logger = new Logger('Problem');

export function problemOf(error: unknown, requestId: string): Problem {
  const about = (status: number, kind: string, detail: string): Problem => ({
    type: `urn:plumbline:problem:${kind}`,
    title: STATUS_CODES[status] ?? '',
    status,
    detail,
    instance: `urn:uuid:${requestId}`,
  });
  const refusal = error instanceof Refusal ? error : lostTableRefusal(error);
  if (refusal) {
    const { file, line, column } = refusal.place ?? {};
    return { ...about(STATUS_OF[refusal.kind], refusal.kind, refusal.message), file, line, column: column?.toString() };
  }
  const status =
    error instanceof HttpException ? error.getStatus() : ((error as { statusCode?: number }).statusCode ?? 500);
  if (status < 500) {
    const [kind = 'invalid'] = Object.entries(STATUS_OF).find(([, each]) => each === status) ?? [];
    return about(status, kind, messageOf(error));
  }
  logger.error({ requestId, err: error, msg: 'request failed' });
  if (isOutage(error)) return about(503, 'unavailable', `PostgreSQL cannot be used: ${messageOf(error)}`);
  return about(500, 'internal', `the platform failed unexpectedly; its log has the cause, under request ${requestId}`);
}

export function sendProblem(reply: FastifyReply, error: unknown): void {
  const problem = problemOf(error, reply.request.id);
  if (problem.status === 401) void reply.header('www-authenticate', 'Bearer');
  void reply.status(problem.status).type('application/problem+json').send(JSON.stringify(problem));
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    sendProblem(host.switchToHttp().getResponse<FastifyReply>(), error);
  }
}
