import { sum } from '../core/capping';
import type { Trace } from '../core/trace';
import type { Adjustment } from './corporate-events';
import type { ExchangeRates } from './currency';
import type { Basket } from './divisor-method';

export interface Reinvested {
  readonly total: number;
  readonly net: number;
}

export interface DividendDay {
  readonly levelBefore: number;
  readonly basket: Basket;
  readonly adjustments: readonly Adjustment[];
  readonly rates: ExchangeRates;
  readonly withholdingTax: number;
  readonly taxSpecialDividends: boolean;
}

/**
 * Reinvests the day's ordinary dividends. A special one went through the divisor, and is not counted again: only its tax
 * can be, against the net return.
 */
export function reinvest(
  trace: Trace,
  before: Reinvested,
  { levelBefore, basket, adjustments, rates, withholdingTax, taxSpecialDividends }: DividendDay,
): Reinvested {
  const dividends = adjustments.flatMap(({ event, before: { shares, currency } }) => {
    if (event.type !== 'dividend' && !(event.type === 'special-dividend' && taxSpecialDividends)) return [];
    const [fx, tax] = [rates.of(currency), event.taxRate ?? withholdingTax];
    const gross = event.amount * shares * fx;
    const points = event.type === 'dividend' ? { gross, net: gross * (1 - tax) } : { gross: 0, net: -gross * tax };
    return [{ event, shares, fx, tax, ...points }];
  });
  if (dividends.some(({ event }) => event.type === 'special-dividend'))
    trace.note('A special dividend has no gross points. Its net points are −(amount × shares × FX × tax).');
  if (dividends.length > 0) {
    trace.table(
      'Dividends, with gross = amount × shares × FX',
      ['id', 'amount', 'shares', 'FX', 'gross', 'tax', 'net', 'position'],
      () =>
        dividends.map(({ event, shares, fx, gross, tax, net }) => [
          event.id,
          event.amount,
          shares,
          fx,
          gross,
          tax,
          net,
          event.position,
        ]),
    );
  }

  const next = (symbol: string, name: string, column: 'gross' | 'net', previous: number): number => {
    trace.previous(`${symbol}(t-1)`, `Previous ${name} level`, previous);
    const paid = trace.step(
      `${symbol}Paid`,
      `Dividends, ${column}`,
      `Σ ${column}`,
      sum(dividends.map((dividend) => dividend[column])),
    );
    const formula = `{${symbol}(t-1)} × ({PR(t)} + {${symbol}Paid} / {D(t)}) / {PR(t-1)}`;
    const level = levelBefore > 0 ? (previous * (basket.level + paid / basket.divisor)) / levelBefore : 0;
    return trace.step(`${symbol}(t)`, `The ${name} level`, formula, level);
  };
  return { total: next('TR', 'total return', 'gross', before.total), net: next('NR', 'net return', 'net', before.net) };
}
