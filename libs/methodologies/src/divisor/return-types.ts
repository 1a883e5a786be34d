import { z } from 'zod';
import type { DefinitionFault } from '../core/definition';
import * as field from '../core/fields';
import type { Level } from '../core/results';
import { basketAtLevel } from './basket';
import type { Basket } from './divisor-method';
import type { Reinvested } from './total-return';

/** The tickers of an index's price, total and net returns. */
export const returnTickers = z
  .strictObject({ price: field.ticker, total: field.ticker.optional(), net: field.ticker.optional() })
  .refine((tickers) => new Set(Object.values(tickers)).size === Object.keys(tickers).length, 'must all differ');

export type ReturnTickers = z.output<typeof returnTickers>;

type Levels = Reinvested & { readonly basket: Basket };

export function tickerList({ price, total, net }: ReturnTickers): string[] {
  return [price, total, net].filter((ticker) => ticker !== undefined);
}

/** A new version may add a return type, but a ticker cannot change its meaning. */
export function faultInNewTickers(tickers: ReturnTickers, before: ReturnTickers): DefinitionFault | undefined {
  const moved = (['price', 'total', 'net'] as const).find(
    (type) => before[type] !== undefined && before[type] !== tickers[type],
  );
  return moved && { path: ['parameters', 'tickers', moved], problem: 'must stay as it is' };
}

export function returnLevels({ basket, total, net }: Levels, tickers: ReturnTickers): Level[] {
  const all = [
    [tickers.price, basket.level],
    [tickers.total, total],
    [tickers.net, net],
  ] as const;
  return all.flatMap(([ticker, value]) => (ticker ? [{ ticker, value }] : []));
}

export function withReturnLevel<State extends Levels>(
  state: State,
  tickers: ReturnTickers,
  { ticker, value }: { readonly ticker: string; readonly value: number },
): State {
  if (ticker === tickers.price) return { ...state, basket: basketAtLevel(state.basket, value) };
  return ticker === tickers.total ? { ...state, total: value } : { ...state, net: value };
}
