import { join } from 'node:path';
import { writeBook } from '@plumbline/books';
import { type BookFiles, composedBook, marketBook } from '@plumbline/simulator';
import { type Comparison, inScratchFolder, sideBySide } from './measure';
import { measureProcess, PLUMBLINE } from './processes';

const ROUNDS = 5;
const TWENTY_YEARS = { seed: 1, baseDate: '2005-12-30', lastDate: '2025-12-31' };
const INDEXES = {
  MARKET: '500 stocks by capitalisation, with scheduled updates',
  CONTINUOUS: '500 stocks by capitalisation, with continuous updates',
  WIDE: 'a basket of the stocks that are listed throughout',
  OVERNIGHT: 'a compounded rate',
  LEVERAGED: 'a leveraged exposure',
  NDXNQER: 'rolling futures',
  EURO: 'a version in another currency',
};

/**
 * Whole `plumbline backtest` processes of the general methodologies, against reading their files. An index of a few
 * series takes less time than the command needs to start, so all run in one book that also has 500 stocks.
 */
export function generalBacktests(): Promise<Comparison[]> {
  return inScratchFolder(async (folder) => {
    const book = join(folder, 'book');
    await writeBook(book, wholeBook());
    const split = (): number => measureProcess(join(__dirname, 'split-files.js'), book).milliseconds;
    const comparisons: Comparison[] = [];
    for (const [index, what] of Object.entries(INDEXES)) {
      const backtest = (): number =>
        measureProcess(PLUMBLINE, 'backtest', book, '--index', index, '--out', join(folder, 'out')).milliseconds;
      const times = await sideBySide(ROUNDS, (side) => (side === 'measured' ? backtest() : split()));
      comparisons.push({
        what: `Back-test ${what}, over twenty years: against reading and splitting its files`,
        ...times,
        atMost: 3,
      });
    }
    return comparisons;
  });
}

function wholeBook(): BookFiles {
  const book = new Map([...composedBook(TWENTY_YEARS), ...marketBook({ ...TWENTY_YEARS, stocks: 500 })]);
  const variant = (of: string, id: string, changes: object): [string, string[]] => {
    const definition = JSON.parse(book.get(`indexes/${of}.json`)?.[0] ?? '') as object;
    return [`indexes/${id}.json`, [JSON.stringify({ ...definition, id, ...changes })]];
  };
  const members = steadyStocks(book);
  const weights = Object.fromEntries(members.map((id) => [id, 1 / members.length]));
  const resets = { months: [3, 6, 9, 12], daysBeforeMonthEnd: 0 };
  return new Map([
    ...book,
    variant('MARKET', 'CONTINUOUS', { parameters: { weighting: 'market-value', updates: 'continuous' } }),
    variant('BALANCED', 'WIDE', { calendar: 'XLON', parameters: { weights, resets } }),
    variant('NXQR40EUR', 'EURO', { parameters: { underlying: 'SPTR', underlyingCurrency: 'USD' } }),
  ]);
}

/** Those that are listed throughout, with no spin-off: a basket cannot follow one without its committee. */
function steadyStocks(book: BookFiles): string[] {
  const idsIn = (file: string, isWanted: (row: string) => boolean): string[] =>
    (book.get(file) ?? []).filter(isWanted).map((row) => row.split(',')[1] ?? '');
  const unsteady = new Set(idsIn('equity-events.csv', (row) => /,(spin-off|acquisition),/.test(row)));
  return idsIn('equity-prices.csv', (row) => row.startsWith(`${TWENTY_YEARS.baseDate},UK`)).filter(
    (id) => !unsteady.has(id),
  );
}
