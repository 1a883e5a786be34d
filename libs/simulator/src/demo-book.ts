import type { BookFiles } from './book-files';
import { volatilityBook } from './volatility-book';

export const SIMULATED_SOURCE = 'simulated data';

/** The same book on every machine and on every day. */
export function demoBook(): BookFiles {
  return volatilityBook({ seed: 11, baseDate: '2022-12-30', lastDate: '2025-12-31' });
}
