import { backtested, type Json, type TestPlatform } from '../harness';
import type { Book } from './families';
import type { Members } from './members';
import type { Operator, Slip } from './operator';

/** A rate is read a day or two after its own date. */
const DAYS_THAT_MAY_READ = 3;

/** What must be so after every step. */
export async function expectPromisesToHold(
  api: TestPlatform,
  operator: Operator,
  { approved }: Members,
  indexes: Json[],
): Promise<void> {
  expect((await api.verify()).failure).toBeUndefined();
  expect(indexes.filter(({ state, waitsFor }) => state !== 'ended' && !waitsFor)).toEqual([]);
  for (const slip of operator.slips.filter(({ outlier }) => outlier)) {
    for (const { id, tickers } of indexes) {
      const days = (await Promise.all(tickers.map((ticker) => firstDayOn(api, slip, ticker)))).flat();
      for (const date of days.filter((day) => !operator.confirmed.has(`${id} ${day}`))) {
        if (!(await wasWarnedOf(api, slip, approved))) throw new Error(`${id} rests on ${slip.outlier} on ${date}`);
        operator.confirmed.add(`${id} ${date}`);
      }
    }
  }
}

/**
 * What must be so at the end. A wrong rate on a little cash may change no published figure, and is then not restated. It
 * stays in the unrounded level, and can tip the rounding of a later one.
 */
export async function expectCleanLevels(api: TestPlatform, book: Book, wasRateWrong: boolean): Promise<void> {
  const [published, clean] = [await api.levels(), await backtested(book)];
  const units = (line: string): number => Number(line.split(' ')[2].replace('.', ''));
  const isTipped = (line: string, due = ''): boolean =>
    wasRateWrong && due.startsWith(line.replace(/\S+$/, '')) && Math.abs(units(line) - units(due)) === 1;
  expect(published.map((line, at) => (isTipped(line, clean[at]) ? clean[at] : line))).toEqual(clean);
}

/** An approval confirms an outlier only if the proposal named it. */
async function wasWarnedOf(api: TestPlatform, { outlier }: Slip, approved: readonly string[]): Promise<boolean> {
  for (const id of approved.toReversed()) {
    const { warnings = [] } = (await api.get(`proposals/${id}`)).impact;
    if (warnings.some((warning) => warning.includes(outlier))) return true;
  }
  return false;
}

/** The first day whose calculation shows the outlier, if one does. */
async function firstDayOn(api: TestPlatform, { date: from, outlier }: Slip, ticker: string): Promise<string[]> {
  for (const { date } of (await api.list('levels', { ticker, from })).slice(0, DAYS_THAT_MAY_READ)) {
    const { trace } = await api.get(`levels/${ticker}/${date}/explanation`);
    if (new RegExp(`(?<![\\d.])${outlier.replace('.', '\\.')}(?!\\d)`).test(JSON.stringify(trace))) return [date];
  }
  return [];
}
