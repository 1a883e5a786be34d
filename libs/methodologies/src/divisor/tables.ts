import { isoDate, toDay } from '@plumbline/calendar';
import { describeEvent } from '../core/price-adjustments';
import type { Trace, TraceEntry } from '../core/trace';
import type { Adjustment } from './corporate-events';
import { type Holding, marketValue, valueOf } from './holding';

const CONSTITUENTS = 'Constituents, with value = shares × price × FX';

/** The holdings that a day's level was calculated from, before any change after its close. */
export function constituentsIn(trace: readonly TraceEntry[]): Holding[] {
  const table = trace.find(({ label }) => label === CONSTITUENTS);
  return (table?.kind === 'table' ? table.rows : []).map(
    ([id = '', shares, price, currency = '', fx, , pricedOn = '', position]) => ({
      ...{ id, currency, shares: Number(shares), price: Number(price), fx: Number(fx) },
      ...{ pricedOn: toDay(pricedOn), position: Number(position) },
    }),
  );
}

/** With `opening`, each constituent's part in the day's return is shown too. */
export function traceConstituents(
  trace: Trace,
  holdings: readonly Holding[],
  opening?: { readonly holdings: readonly Holding[]; readonly divisor: number },
): void {
  const columns = ['id', 'shares', 'price', 'unit', 'FX', 'value', 'price date', 'position'];
  const cells = (holding: Holding): (string | number)[] => {
    const { id, shares, price, currency, fx, pricedOn, position } = holding;
    return [id, shares, price, currency, fx, valueOf(holding), isoDate(pricedOn), position];
  };
  trace.table(CONSTITUENTS, columns, () => holdings.map(cells));
  if (!opening) return;

  const label = 'Return by constituent, from the previous price as adjusted before the open';
  trace.table(
    label,
    ['id', 'previous price', 'previous FX', 'opening weight', 'return', 'contribution', 'points'],
    () => {
      const total = marketValue(opening.holdings);
      return opening.holdings.map((before, at) => {
        const [was, change] = [valueOf(before), valueOf(holdings[at] ?? before) - valueOf(before)];
        const ratio = (part: number, whole: number): number | undefined => (whole > 0 ? part / whole : undefined);
        return [
          before.id,
          before.price,
          before.fx,
          ratio(was, total),
          ratio(change, was),
          ratio(change, total),
          change / opening.divisor,
        ];
      });
    },
  );
}

export function traceAdjustments(trace: Trace, adjustments: readonly Adjustment[]): void {
  if (adjustments.length === 0) return;
  const columns = [
    'id',
    'event',
    'ex-date',
    'price before',
    'price after',
    'shares before',
    'shares after',
    'change in value',
    'exit gain',
    'position',
  ];
  trace.table('Corporate events, applied before the open', columns, () =>
    adjustments.map(({ event, before, after, absorbed, gain }) => [
      event.id,
      describeEvent(event),
      isoDate(event.day),
      before.price,
      after?.price,
      before.shares,
      after?.shares ?? 0,
      absorbed,
      gain,
      event.position,
    ]),
  );
}
