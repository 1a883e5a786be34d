import type { Day } from '@plumbline/calendar';
import type { Decimal } from 'decimal.js';
import type { DayContext } from '../core/context';
import type { Reading } from '../core/facts';
import { readPrice, requirePositivePrice, startOfHistory } from '../core/readings';
import { Exact } from '../core/rounding';
import { adjustedClose } from '../core/underlying-events';
import type { Parameters } from './parameters';
import { type Close, closesNeeded } from './volatility';

/** Newest first, and adjusted up to the newest. */
export function closesBefore(today: DayContext<Parameters>): readonly Close[] {
  const { calendar, parameters } = today;
  const first = startOfHistory(today, parameters.component, closesNeeded(parameters));
  let closes: readonly Close[] = [];
  for (let day = first; day < today.day; day = calendar.next(day)) {
    const close = closeOn(day, readPrice(today, parameters.component, undefined, day));
    closes = [close, ...scaled(closes, factorOf(today, closes[0], day))];
  }
  return closes;
}

/** What the corporate events after a close, up to a day, do to it and to those before it. */
export function factorOf(today: DayContext<Parameters>, close: Close | undefined, through: Day): number {
  if (!close) return 1;
  const reading = {
    series: today.parameters.component,
    day: close.pricedOn,
    value: close.price,
    position: close.position,
  };
  return adjustedClose(today, reading, close.day, through).factor;
}

export function scaled(closes: readonly Close[], factor: number): readonly Close[] {
  return factor === 1 ? closes : closes.map((close) => ({ ...close, price: close.price * factor }));
}

export function previousPrice(today: DayContext, reading: Reading, factor: number): Decimal {
  if (factor === 1) return tracedPrice(today, 't-1', reading);
  const { trace } = today;
  trace.input('Close(t-1)', "The component's close", reading);
  trace.previous('Factor', 'Adjusted close over recorded close', factor);
  return trace.step(
    'P(t-1)',
    'Price, adjusted',
    'round({Close(t-1)}, 4) × {Factor}',
    roundedPrice(reading).times(factor),
  );
}

export function closeOn(day: Day, reading: Reading): Close {
  const price = roundedPrice(reading).toNumber();
  requirePositivePrice({ ...reading, value: price });
  return { day, price, pricedOn: reading.day, position: reading.position };
}

export function roundedPrice({ value }: Reading): Decimal {
  return new Exact(value).toDecimalPlaces(PRICE_PLACES);
}

export function tracedPrice({ trace }: DayContext, t: string, reading: Reading): Decimal {
  trace.input(`Close(${t})`, "The component's close", reading);
  return trace.step(`P(${t})`, 'Price, to four places', `round({Close(${t})}, 4)`, roundedPrice(reading));
}

const PRICE_PLACES = 4;
