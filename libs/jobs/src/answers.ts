import { deserialize, serialize } from 'node:v8';
import { Injectable } from '@nestjs/common';
import { Database } from '@plumbline/event-log';
import { type Place, Refusal, type RefusalKind } from '@plumbline/refusal';

const SLICE_BYTES = 8 * 1024 * 1024;

type Ending =
  | { readonly answer: unknown }
  | { readonly refusal: { readonly kind: RefusalKind; readonly reason: string; readonly place?: Place } };

/** Carries an answer or a refusal from a worker to whoever waits. An extract is too large for pg-boss's own output. */
@Injectable()
export class Answers {
  constructor(private readonly database: Database) {}

  /** Any other error is thrown, and is no answer. */
  async keep(id: string, work: Promise<unknown>): Promise<void> {
    const ending = await work.then(
      (answer): Ending => ({ answer }),
      (error: unknown): Ending => {
        if (!(error instanceof Refusal)) throw error;
        return { refusal: { kind: error.kind, reason: error.reason, place: error.place } };
      },
    );
    const sql = 'insert into plumbline.job_answers values ($1, $2) on conflict do nothing';
    await this.database.query(sql, [id, serialize(ending)]);
  }

  async take(id: string): Promise<unknown> {
    const slices: Buffer[] = [];
    do {
      const [row] = await this.database.query<{ slice: Buffer }>(
        'select substring(content from $2 for $3) as slice from plumbline.job_answers where id = $1',
        [id, slices.length * SLICE_BYTES + 1, SLICE_BYTES],
      );
      if (!row) throw new Refusal('unavailable', 'the answer was lost as PostgreSQL restarted; try again');
      slices.push(row.slice);
    } while (slices.at(-1)?.length === SLICE_BYTES);
    // Those that nobody came for go too.
    await this.database.query("delete from plumbline.job_answers where id = $1 or kept < now() - interval '1 hour'", [
      id,
    ]);
    const ending = deserialize(Buffer.concat(slices)) as Ending;
    if ('answer' in ending) return ending.answer;
    throw new Refusal(ending.refusal.kind, ending.refusal.reason, ending.refusal.place);
  }
}
