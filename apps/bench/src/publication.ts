import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { PublicationOutcome } from '@plumbline/indexes';
import { fleetBook } from '@plumbline/simulator';
import type { Client } from '../../cli/src/client';
import { Deployment } from './deployment';
import { type Comparison, millisecondsOf, sideBySide } from './measure';
import { fill, ourStore } from './notes';
import { percentile99, type Readings, readingWhile } from './readers';
import { load } from './with-platform';

const INDEXES = 1000;
const ROUNDS = 5;
const FIRST_DAILY = '2025-12-01';

/** One day of a thousand indexes, through an API and its workers, each a process of its own. */
export function publication(): Promise<Comparison[]> {
  return Deployment.run(async (deployment) => {
    const api = await deployment.add('api');
    await deployment.add('worker');
    const days = await Days.begin(deployment.clientOf(api), join(deployment.folder, 'book'));
    const notes = await ourStore(deployment.postgres.url);
    const againstAppends = async (): ReturnType<typeof sideBySide> => {
      await days.publishNext();
      return sideBySide(ROUNDS, (side) =>
        side === 'measured' ? days.publishNext() : millisecondsOf(() => fill(notes, INDEXES, 1)),
      );
    };
    const one = await againstAppends();
    await deployment.add('worker');
    const two = await againstAppends();
    await notes.close();

    const target = { url: api.url ?? '', token: deployment.ownerToken, tickers: days.tickers };
    const [busy, quiet]: [Readings, Readings] = [
      { milliseconds: [], errors: 0 },
      { milliseconds: [], errors: 0 },
    ];
    await readingWhile(target, { milliseconds: [], errors: 0 }, () => sleep(2000));
    for (let round = 0; round < ROUNDS; round++) {
      const took = await days.publishNext((publish) => readingWhile(target, busy, publish));
      await readingWhile(target, quiet, () => sleep(took));
    }
    if (busy.errors + quiet.errors > 0) throw new Error(`${busy.errors + quiet.errors} reads failed`);
    const what = 'Publish one day of 1,000 indexes';
    return [
      { what: `${what}, with one worker: against 1,000 single appends`, ...one, atMost: 10 },
      { what: `${what}, with two workers: against 1,000 single appends`, ...two, atMost: 10 },
      {
        what: `Read levels with 50 clients (${busy.milliseconds.length} reads, none failed): the 99th percentile during that, against without it`,
        ...{ measured: percentile99(busy), baseline: percentile99(quiet), unit: 'ms', atMost: 3 },
      },
    ];
  });
}

/** A published backlog, and then each day as it would come: its prices in a file of their own, and one publication. */
class Days {
  private constructor(
    private readonly client: Client,
    private readonly prices: string[][],
    readonly tickers: readonly string[],
  ) {}

  static async begin(client: Client, folder: string): Promise<Days> {
    const book = fleetBook({ seed: 1, baseDate: '2025-09-30', lastDate: '2025-12-31', indexes: INDEXES });
    const [header = '', ...rows] = book.get('fleet-prices.csv') ?? [];
    const later = rows.filter((row) => row >= FIRST_DAILY);
    const dates = [...new Set(later.map((row) => row.slice(0, 10)))];
    await load(client, folder, book.set('fleet-prices.csv', [header, ...rows.filter((row) => row < FIRST_DAILY)]));
    const { indexes } = await client.command<{ indexes: PublicationOutcome[] }>('publications', {});
    const prices = dates.map((date) => [header, ...later.filter((row) => row.startsWith(date))]);
    return new Days(
      client,
      prices,
      indexes.map(({ index }) => index),
    );
  }

  /** Returns how long the publication took. */
  async publishNext(around = (publish: () => Promise<void>): Promise<void> => publish()): Promise<number> {
    const form = new FormData();
    form.append('file', new Blob([this.prices.shift()?.join('\n') ?? '']), 'prices.csv');
    await this.client.command('imports', form);
    return millisecondsOf(() =>
      around(async () => {
        const { indexes } = await this.client.command<{ indexes: PublicationOutcome[] }>('publications', {});
        if (indexes.filter(({ days }) => days === 1).length !== INDEXES)
          throw new Error('Not every index published its day');
      }),
    );
  }
}
