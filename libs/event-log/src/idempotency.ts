import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Refusal } from '@plumbline/refusal';
import { fingerprint } from './canonical-json';
import type { Origin } from './event';
import { Database } from './postgres/database';
import { Locks } from './postgres/locks';

export interface Attempt {
  readonly actor: string;
  readonly command: string;
  readonly key: string | undefined;
  /** Whatever makes the request what it is. */
  readonly body: unknown;
}

/** Runs a command once for each of a person's idempotency keys. */
@Injectable()
export class Idempotency {
  constructor(
    private readonly database: Database,
    private readonly locks: Locks,
  ) {}

  /**
   * The key is claimed before the command runs and its answer is kept after. If the process dies in between, the retry
   * runs with the same command id, by which the handler finds its own earlier events.
   */
  async once<Answer>(
    { actor, command, key, body }: Attempt,
    run: (origin: Origin) => Promise<Answer>,
  ): Promise<Answer> {
    if (key === undefined) return run({ actor, cause: { command, id: randomUUID() } });

    const id = fingerprint([actor, key]).slice(0, 32);
    const request = fingerprint([command, body]);
    return this.locks.holding(`command:${id}`, async () => {
      const [earlier] = await this.database.query<{ request: string; answer: string | null }>(
        'select request, answer from plumbline.idempotency_keys where command_id = $1',
        [id],
      );
      if (earlier && earlier.request !== request) {
        throw new Refusal('conflict', 'this Idempotency-Key was used for another request; send a new key');
      }
      if (earlier?.answer) return JSON.parse(earlier.answer) as Answer;
      if (!earlier) await this.database.query('insert into plumbline.idempotency_keys values ($1, $2)', [id, request]);

      try {
        const answer = await run({ actor, cause: { command, id } });
        const keep = 'update plumbline.idempotency_keys set answer = $2 where command_id = $1';
        await this.database.query(keep, [id, JSON.stringify(answer)]);
        return answer;
      } catch (error) {
        // A refused command did nothing, so its key is free for the mended request.
        if (!earlier && error instanceof Refusal && error.kind !== 'unavailable') {
          await this.database.query('delete from plumbline.idempotency_keys where command_id = $1', [id]);
        }
        throw error;
      }
    });
  }
}
