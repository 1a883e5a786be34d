import { PassThrough } from 'node:stream';
import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  StreamableFile,
} from '@nestjs/common';
import { NO_PROGRESS, type Progress, throttled } from '@plumbline/event-log';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { from, lastValueFrom, type Observable } from 'rxjs';
import { type Problem, problemOf } from './problem';

export const NDJSON = 'application/x-ndjson';

/** A file as an answer. In a stream, it comes as pieces in base64, and then `about` as the result. */
export class FileAnswer extends StreamableFile {
  constructor(
    readonly content: Buffer,
    options: StreamableFile['options'],
    readonly about: object,
  ) {
    super(content, options);
  }
}

export type StreamLine =
  | { readonly progress: string }
  | { readonly piece: string }
  | { readonly result: unknown }
  | { readonly problem: Problem };

const PIECE_BYTES = 1 << 20;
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
          (result) => {
            if (!(result instanceof FileAnswer)) {
              write({ result });
              return;
            }
            for (let at = 0; at < result.content.length; at += PIECE_BYTES)
              write({ piece: result.content.toString('base64', at, at + PIECE_BYTES) });
            write({ result: result.about });
          },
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
