import { PassThrough } from 'node:stream';
import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import { NO_PROGRESS, type Progress, throttled } from '@plumbline/event-log';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { from, lastValueFrom, type Observable } from 'rxjs';
import { type Problem, problemOf } from './problem';

export const NDJSON = 'application/x-ndjson';

export type StreamLine = { readonly progress: string } | { readonly result: unknown } | { readonly problem: Problem };

const QUIET_MS = 100;
/** Keeps proxies and clients from giving up on a long step. */
const HEARTBEAT_MS = 15_000;

const reporters = new WeakMap<FastifyRequest, Progress>();

export function progressOf(request: FastifyRequest): Progress {
  return reporters.get(request) ?? NO_PROGRESS;
}

/** For a client that accepts NDJSON, turns a command's answer into a stream from its first word of progress on. */
@Injectable()
export class ProgressInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    if (!request.headers.accept?.includes(NDJSON)) return next.handle();

    const stream = new PassThrough();
    const write = (line: StreamLine): void => {
      if (stream.writable) stream.write(`${JSON.stringify(line)}\n`);
    };
    let last: string | undefined;
    const began = new Promise<void>((resolve) => {
      const report: Progress = (progress) => {
        last = progress;
        write({ progress });
        resolve();
      };
      reporters.set(request, throttled(report, QUIET_MS));
    });
    const answer = lastValueFrom<unknown>(next.handle());

    const streamed = began.then(() => {
      const heartbeat = setInterval(() => write({ progress: last ?? '' }), HEARTBEAT_MS).unref();
      void answer
        .then(
          (result) => write({ result }),
          (error: unknown) => write({ problem: problemOf(error, request.id) }),
        )
        .finally(() => {
          clearInterval(heartbeat);
          stream.end();
        });
      void context.switchToHttp().getResponse<FastifyReply>().type(NDJSON);
      return stream;
    });
    const hasBegun = Promise.race([began, answer.catch(() => undefined)]).then(() => last !== undefined);
    return from(hasBegun.then((isStreaming) => (isStreaming ? streamed : answer)));
  }
}
