import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, StreamableFile } from '@nestjs/common';
import { EventLog } from '@plumbline/event-log';
import { Refusal } from '@plumbline/refusal';
import type { FastifyRequest } from 'fastify';
import { signedInUser } from './access.guard';
import { problemOf } from './problem';

export const EVENT_STREAM = 'text/event-stream';

const POLL_MS = 250;
const POLLS_PER_HEARTBEAT = 60;
const STREAMS_PER_USER = 20;

/** Server-sent events: a read is repeated whenever the log grows, and its answer is sent when it changes. */
@Injectable()
export class EventStreams {
  private readonly open = new Map<PassThrough, string | undefined>();

  constructor(private readonly log: EventLog) {}

  async follow(request: FastifyRequest, event: string, read: () => Promise<unknown>): Promise<StreamableFile> {
    // Read once first, so that a refusal is an ordinary answer.
    await read();
    const user = signedInUser(request)?.name;
    if ([...this.open.values()].filter((each) => each === user).length >= STREAMS_PER_USER)
      throw new Refusal('too-large', `one user may hold at most ${STREAMS_PER_USER} streams open`);
    const stream = new PassThrough();
    this.open.set(stream, user);
    void this.feed(stream, event, read)
      .catch(
        (error: unknown) =>
          stream.writable && stream.write(`event: problem\ndata: ${JSON.stringify(problemOf(error, request.id))}\n\n`),
      )
      .finally(() => {
        this.open.delete(stream);
        stream.end();
      });
    return new StreamableFile(stream, { type: EVENT_STREAM });
  }

  endAll(): void {
    for (const stream of this.open.keys()) stream.end();
  }

  private async feed(stream: PassThrough, event: string, read: () => Promise<unknown>): Promise<void> {
    // A reader that has fallen behind misses levels, and holds no memory.
    const isReady = (): boolean => stream.writable && !stream.writableNeedDrain;
    for (let [polls, readAt, sent] = [0, -1, '']; stream.writable; polls++) {
      if (polls > 0) await sleep(POLL_MS);
      const isHeartbeat = polls % POLLS_PER_HEARTBEAT === 0;
      if (isHeartbeat && isReady()) stream.write(': open\n\n');
      const head = await this.log.head();
      if (head === readAt && !isHeartbeat) continue;
      const data = JSON.stringify((await read()) ?? null);
      if (!isReady()) continue;
      if (data !== sent && data !== 'null') stream.write(`event: ${event}\ndata: ${data}\n\n`);
      [readAt, sent] = [head, data];
    }
  }
}
