import { bondBook } from './bond-book';
import type { BookFiles } from './book-files';
import { equityBook } from './equity-book';
import { futuresChainBook } from './futures-chain';

export const SIMULATED_SOURCE = 'simulated data';

/** The same book on every machine and on every day. */
export function demoBook(): BookFiles {
  const lastDate = '2025-12-31';
  return new Map([
    ...futuresChainBook({ seed: 12, baseDate: '2022-12-30', lastDate }),
    ...equityBook({ seed: 12, baseDate: '2023-12-29', lastDate, stocks: 60 }),
    ...bondBook({ seed: 12, baseDate: '2024-06-30', lastDate, bonds: 200 }),
  ]);
}
