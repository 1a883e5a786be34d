import { listed } from '@plumbline/refusal';
import { z } from 'zod';
import type { Definition, DefinitionFault } from './definition';

/** An index's RIC starts with a dot and a ticker cannot, so a name is never both. */
const INDEX_RIC = /^\.[A-Za-z0-9][\w.-]{0,39}$/;

export const ricsSchema = z.record(z.string(), z.string().regex(INDEX_RIC, "must be an index's RIC, such as .SPX"));

export function isIndexRic(name: string): boolean {
  return INDEX_RIC.test(name);
}

export function ricOfTicker({ rics = {} }: Definition, ticker: string): string | undefined {
  return Object.hasOwn(rics, ticker) ? rics[ticker] : undefined;
}

export function tickerOfRic({ rics = {} }: Definition, ric: string): string | undefined {
  return Object.keys(rics).find((ticker) => rics[ticker] === ric);
}

export function faultInRics({ rics = {} }: Definition, tickers: readonly string[]): DefinitionFault | undefined {
  const stray = Object.keys(rics).find((ticker) => !tickers.includes(ticker));
  if (stray !== undefined)
    return { path: ['rics', stray], problem: `is no ticker of this index, which has ${listed(tickers)}` };
  const codes = Object.values(rics);
  return new Set(codes).size < codes.length ? { path: ['rics'], problem: 'must all differ' } : undefined;
}
