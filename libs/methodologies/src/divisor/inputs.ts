import type { IndexContext } from '../core/context';
import type { Inputs } from '../core/data-requirements';
import { exchangeRateSeries, indexUnitOf } from '../core/quote-units';

/** The securities' prices, those of anything that is spun off, and the FX rates of them all. */
export function equityInputs({ facts, definition }: IndexContext, ids: readonly string[]): Inputs {
  const all = new Set(ids);
  for (const event of facts.events.all) if (event.type === 'spin-off' && all.has(event.id)) all.add(event.other);
  const units = new Set([...all].flatMap((id) => facts.equities.of(id).map(({ currency }) => currency)));
  const pairs = [...units].flatMap((unit) => exchangeRateSeries(unit, indexUnitOf(definition)));
  return { prices: ids, rates: [...[...all].slice(ids.length), ...pairs] };
}
