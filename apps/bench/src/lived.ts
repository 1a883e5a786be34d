import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { KeyView } from '@plumbline/audit';
import { writeBook } from '@plumbline/books';
import { dayOf, isoDate } from '@plumbline/calendar';
import type { RebuildReport } from '@plumbline/indexes';
import type { Verification } from '@plumbline/seals';
import { builtInCalendar, equityBook } from '@plumbline/simulator';
import { Client as Postgres } from 'pg';
import { Deployment } from './deployment';
import { liveDayByDay } from './lived-book';
import { type Comparison, median, millisecondsOf } from './measure';
import { measureProcess, PLUMBLINE } from './processes';

const STOCKS = 500;
const LAST_MONTH = { from: '2025-12-01', to: '2025-12-31' };
const ROUNDS = 3;
const MIB = 1024 * 1024;
/** "No faster" and "flat" both allow for the noise of a shared machine. */
const NOISE = 1.5;

const WORK = {
  rebuild: { what: 'Rebuild', atMost: 5, mayGrow: true },
  verify: { what: 'Verify the platform', atMost: 5, mayGrow: true },
  extract: { what: 'Extract the last month', atMost: 3, mayGrow: false },
  verifyExtract: { what: 'Verify that extract', atMost: 2, mayGrow: false },
} as const;

type Work = keyof typeof WORK;

/** Times are in milliseconds, and sizes in MiB. */
type Figures = Record<Work | 'backtest' | 'publication' | 'memory' | 'database' | 'prices', number>;

/** A history that was imported and published day by day, for one year and for ten. It takes about half an hour. */
export async function lived(): Promise<Comparison[]> {
  const [short, long] = [await figuresAfter(1), await figuresAfter(10)];
  const ms = (what: string, measured: number, baseline: number, atMost: number): Comparison => ({
    ...{ what, measured, baseline, atMost },
    unit: 'ms',
  });
  const works = Object.entries(WORK) as [Work, (typeof WORK)[Work]][];
  return [
    ...Object.entries({ 'one year': short, 'ten years': long }).flatMap(([span, own]) => [
      ...works.map(([work, { what, atMost }]) =>
        ms(`${what}, after ${span}: against the back-test`, own[work], own.backtest, atMost),
      ),
      { ...ms(`The database after ${span}: against the prices' file`, own.database, own.prices, 5), unit: 'MiB' },
    ]),
    ...works.map(([work, { what, mayGrow }]) =>
      ms(`${what}: ten years against one`, long[work], short[work], mayGrow ? 10 : NOISE),
    ),
    ms('Publish a day: ten years against one', long.publication, short.publication, NOISE),
    { ...ms("The server's peak memory: ten years against one", long.memory, short.memory, 10), unit: 'MiB' },
  ];
}

export function figuresAfter(years: number, stocks: number = STOCKS): Promise<Figures> {
  return Deployment.run(async (deployment) => {
    const at = (name: string): string => join(deployment.folder, name);
    const baseDate = lastOpenDayOf(2025 - years);
    const book = equityBook({ seed: 1, baseDate, lastDate: LAST_MONTH.to, stocks });
    await writeBook(at('book'), book);
    const api = await deployment.add('api');
    const publications = await liveDayByDay(deployment.clientOf(api), at('opening'), book, baseDate);
    // A new process, so that its peak memory is that of the work below.
    await api.stop();
    const client = deployment.clientOf(await api.start());
    const key = (await client.list<KeyView>('keys'))[0]?.key ?? '';

    const inProcess = async (...args: string[]): Promise<number> => {
      const { milliseconds } = measureProcess(PLUMBLINE, ...args);
      // That blocked this process, which must now notice any idle connection that the API has closed meanwhile.
      await sleep(100);
      return milliseconds;
    };
    const timers: Record<Work | 'backtest', () => Promise<number>> = {
      backtest: () => inProcess('backtest', at('book'), '--out', at('out')),
      rebuild: () =>
        millisecondsOf(async () => refuse((await client.command<RebuildReport>('rebuilds')).differences[0])),
      verify: () =>
        millisecondsOf(async () => refuse((await client.command<Verification>('verifications', {})).failure)),
      extract: () =>
        millisecondsOf(async () =>
          writeFileSync(at('extract.zip'), await client.download('indexes/IIBBLP/extract', LAST_MONTH)),
        ),
      verifyExtract: () => inProcess('verify', at('extract.zip'), '--key', key),
    };
    const times = new Map(Object.keys(timers).map((name) => [name, [] as number[]]));
    for (let round = 0; round < ROUNDS; round++)
      for (const [name, time] of Object.entries(timers)) times.get(name)?.push(await time());
    return {
      ...(Object.fromEntries([...times].map(([name, all]) => [name, median(all)])) as Record<
        keyof typeof timers,
        number
      >),
      publication: median(publications.slice(-60)),
      memory: api.peakMebibytes,
      database: (await bytesOf(deployment.postgres.url)) / MIB,
      prices: statSync(at('book/equity-prices.csv')).size / MIB,
    };
  });
}

function lastOpenDayOf(year: number): string {
  return isoDate(builtInCalendar('XLON').previous(dayOf(year + 1, 1, 1)));
}

function refuse(failure: string | undefined): void {
  if (failure !== undefined) throw new Error(failure);
}

/** Plumbline's tables and indexes, without PostgreSQL's own catalogue. */
async function bytesOf(url: string): Promise<number> {
  const client = new Postgres(url);
  await client.connect();
  try {
    const { rows } = await client.query<{ bytes: string }>(
      'select sum(pg_total_relation_size(relid)) as bytes from pg_stat_user_tables',
    );
    return Number(rows[0]?.bytes);
  } finally {
    await client.end();
  }
}
