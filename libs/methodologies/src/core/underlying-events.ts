import { type Day, isoDate } from '@plumbline/calendar';
import type { DayContext } from './context';
import { UNDERLYING_EVENTS } from './corrections';
import type { DatedRecord } from './dated';
import type { Facts, Reading } from './facts';
import { IndexStopped } from './index-stopped';
import { adjustedPrice, describeEvent } from './price-adjustments';
import { majorCurrency, unitSize } from './quote-units';
import { hasCorrection } from './revisions';
import type { CorporateEvent, Equity } from './securities';

const ADJUSTING: readonly CorporateEvent['type'][] = ['split', 'rights', 'special-dividend'];

/** A close, as it stands after some corporate events. */
export interface AdjustedClose {
  readonly close: Reading;
  /** The adjusted price over the earlier one. Older closes are multiplied by it, and units divided. */
  readonly factor: number;
}

/**
 * For an index that holds a series, and no constituents: takes a price that held on the day `after` through the changes
 * of quote unit and the corporate events up to the day `through`. An ordinary dividend changes nothing.
 */
export function adjustedClose(today: DayContext, close: Reading, after: Day, through: Day = today.day): AdjustedClose {
  const { definition, facts, trace } = today;
  const { series } = close;
  if (!hasCorrection(definition, UNDERLYING_EVENTS) || facts.isTicker(series)) return { close, factor: 1 };

  const [rows, events] = [facts.equities.of(series, after, through), facts.events.of(series, after, through)];
  if (rows.length + events.length === 0) return { close, factor: 1 };

  let { value } = close;
  const adjust = (to: number, cause: string, source: DatedRecord): void => {
    if (to === value) return;
    trace.fact(
      `${series} has a ${cause} on ${isoDate(source.day)}, so its earlier close of ${value} becomes ${to}.`,
      source,
    );
    value = to;
  };
  const records = [...rows, ...events].sort((a, b) => a.day - b.day);
  for (const record of records) {
    if ('type' in record && ADJUSTING.includes(record.type)) today.watch?.adjusted(record, value);
    if ('type' in record) adjust(priceAfter(value, record), describeEvent(record), record);
    else adjust(value * unitRatio(facts, record), `change of quote unit to ${record.currency}`, record);
  }
  return value === close.value ? { close, factor: 1 } : { close: { ...close, value }, factor: value / close.value };
}

function priceAfter(price: number, event: CorporateEvent): number {
  if (event.type !== 'spin-off') return adjustedPrice(price, event);
  throw new IndexStopped(
    `${event.id} has a spin-off on ${isoDate(event.day)}, and this index cannot hold ${event.other}; ` +
      "an event-treatment proposal can replace it with a special dividend of the new shares' value",
  );
}

function unitRatio({ equities }: Facts, { id, day, currency }: Equity): number {
  const before = equities.on(id, day - 1)?.currency ?? currency;
  if (before === currency) return 1;
  if (majorCurrency(before) === majorCurrency(currency)) return unitSize(before) / unitSize(currency);
  throw new IndexStopped(
    `${id} is quoted in ${currency} from ${isoDate(day)}, and this index cannot convert it from ${before}`,
  );
}
