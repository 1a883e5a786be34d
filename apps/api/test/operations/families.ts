import { bondBook, equityBook, volatilityBook } from '@plumbline/simulator';

export const BASE_DATE = '2024-04-30';
export const LAUNCH_DATE = '2024-05-03';
export const LAST_DATE = '2024-07-10';

const period = (seed) => ({ seed, baseDate: BASE_DATE, lastDate: LAST_DATE });

export interface Family {
  book(seed: number): Record<string, readonly string[]>;
  /** The files that arrive day by day. The others are loaded at the start. */
  readonly feeds: readonly string[];
  /** The kind of proposal that changes its holdings. */
  readonly holdings: 'weights' | 'exclude';
}

export const FAMILIES: Record<string, Family> = {
  volatility: {
    book: (seed) => Object.fromEntries([...volatilityBook(period(seed))].filter(([name]) => !name.includes('NXQR404'))),
    feeds: ['observations.csv', 'ticks.csv'],
    holdings: 'weights',
  },
  equity: {
    book: (seed) => Object.fromEntries(equityBook({ ...period(seed), stocks: 30 })),
    feeds: ['equity-prices.csv'],
    holdings: 'exclude',
  },
  bond: {
    book: (seed) => Object.fromEntries(bondBook({ ...period(seed), bonds: 60 })),
    feeds: ['bond-prices.csv'],
    holdings: 'exclude',
  },
};
