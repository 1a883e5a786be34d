import { bondBook, type BookFiles, equityBook, volatilityBook } from '@plumbline/simulator';
import type { Json } from '../harness';

export const BASE_DATE = '2024-04-30';
export const LAUNCH_DATE = '2024-05-03';
export const LAST_DATE = '2024-07-10';

export type Book = Record<string, readonly string[]>;

export interface Family {
  book(seed: number): Book;
  /** The files that arrive day by day, the prices first. The others are loaded at the start. */
  readonly feeds: readonly string[];
  /** The interest or exchange rate that it reads, if any. */
  readonly rate?: string;
  /** The kind of proposal that changes its holdings. */
  readonly holdings: 'weights' | 'exclude';
  /** Parameters that a new version may give other values. */
  readonly amendments: readonly object[];
  /** Files that state something false of a holding from a date on. */
  falsehoods(id: string, date: string, book: Book): string[][];
}

const period = (seed) => ({ seed, baseDate: BASE_DATE, lastDate: LAST_DATE });

// The books are small, as every step replays the whole log.

function volatility(indexes: string[], series: string[], amendments: object[]): Family {
  const hasTicks = series.includes('SPTR');
  const isKept = (name: string): boolean =>
    name.endsWith('.json') ? indexes.some((id) => name.endsWith(`/${id}.json`)) : name !== 'ticks.csv' || hasTicks;
  const ownRows = (lines: readonly string[]) => lines.filter((row, at) => !at || series.includes(row.split(',')[1]));
  return {
    book: (seed) =>
      Object.fromEntries(
        [...volatilityBook(period(seed))]
          .filter(([name]) => isKept(name))
          .map(([name, lines]) => [name, name === 'observations.csv' ? ownRows(lines) : lines]),
      ),
    feeds: hasTicks ? ['observations.csv', 'ticks.csv'] : ['observations.csv'],
    rate: series.find((name) => name === 'DFF'),
    holdings: 'weights',
    amendments,
    falsehoods: (id, date) => [['date,series,kind,reason', `${date},${id},trading,Simulated`]],
  };
}

function withParameters(files: BookFiles, change: (parameters: Json) => object): Book {
  const changed = (definition: Json) => ({
    ...definition,
    parameters: { ...definition.parameters, ...change(definition.parameters) },
  });
  return Object.fromEntries(
    [...files].map(([name, lines]) => [
      name,
      name.endsWith('.json') ? [JSON.stringify(changed(JSON.parse(lines.join('\n'))))] : lines,
    ]),
  );
}

/** A security's first row of reference data, under another date and with some cells changed. */
function changedRow([header, ...rows]: readonly string[], id: string, changes: Record<string, string>): string[] {
  const cells = rows.find((row) => row.split(',')[1] === id).split(',');
  const names = header.split(',');
  return [header, names.map((name, at) => changes[name] ?? cells[at]).join()];
}

export const FAMILIES: Record<string, Family> = {
  'volatility-target': volatility(['IIQQQ15'], ['QQQ', 'BOFAUCTR', 'DFF'], [{ fee: 0.05 }, { targetVolatility: 0.1 }]),
  'risk-control': volatility(['NXQR40'], ['NDXNQER'], [{ decrementRate: 0.04 }, { maxExposure: 2 }]),
  intraday: volatility(['SPFEVCI', 'SPFEVCID'], ['SPTR', 'DFF'], [{ maxWeight: 0.5 }, { targetVolatility: 0.1 }]),
  equity: {
    book(seed) {
      const files = equityBook({ ...period(seed), stocks: 12 });
      const prices = files.get('equity-prices.csv').filter((row, at) => !at || row >= '2023-12');
      const book = files.set('equity-prices.csv', prices);
      return withParameters(book, () => ({ lookbackMonths: 3, maxWeight: 0.3, sectorBand: 0.2 }));
    },
    feeds: ['equity-prices.csv'],
    holdings: 'exclude',
    amendments: [{ selectTop: 0.9 }, { maxWeight: 0.2 }],
    falsehoods: (id, date, book) => [
      ['date,id,type,amount', `${date},${id},dividend,4`],
      ['date,id,type', `${date},${id},deletion`],
      changedRow(book['equities.csv'], id, { date, shares: '9000000000' }),
    ],
  },
  bond: {
    book: (seed) =>
      withParameters(bondBook({ ...period(seed), bonds: 25 }), ({ maturities }) => ({
        maturities: maturities.slice(0, 2),
        issuerLimit: 0.5,
        minFace: 4e8,
      })),
    feeds: ['bond-prices.csv'],
    rate: 'BILL-13W',
    holdings: 'exclude',
    amendments: [{ issuerLimit: 0.4 }, { exclusionRebalances: 1 }],
    falsehoods: (id, date, book) => [
      ['date,id,type,ratio,price', `${date},${id},redemption,0.5,100`],
      changedRow(book['bonds.csv'], id, { date, sp: 'CCC', moodys: 'Caa2', fitch: 'CCC' }),
    ],
  },
};
