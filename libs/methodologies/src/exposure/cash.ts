import { type Day, isoDate } from '@plumbline/calendar';
import { counted } from '@plumbline/refusal';
import type { DayContext, Previous } from '../core/context';
import type { Reading } from '../core/facts';
import { IndexStopped } from '../core/index-stopped';
import { latestReading, RATE_LIFE_IN_CALENDAR_DAYS, readRate } from '../core/readings';
import { daysSince } from '../core/single-asset';
import type { Cash } from './parameters';

/** What the cash earns from the previous index day, as a part of the level. The exposure is in the trace as `k(t-1)`. */
export function cashReturn(
  today: DayContext,
  cash: Cash,
  previous: Previous<{ readonly exposure: number; readonly fixing?: Reading }>,
): { earned: number; fixing: Reading } {
  const { trace } = today;
  const days = daysSince(today, previous);
  const weight =
    cash.weight === undefined
      ? trace.step('c', 'Weight of the cash', '1 − {k(t-1)}', 1 - previous.state.exposure)
      : trace.parameter('c', 'Weight of the cash', cash.weight);
  const fixing = readFixing(today, cash, previous.day, previous.state.fixing);
  const ratePercent = trace.input('Rate', 'The rate, in percent', fixing);
  const spread = trace.parameter('Spread', 'Spread a year', cash.spread ?? 0);
  const daysInYear = trace.parameter('Year', 'Days in a year', cash.daysInYear);
  const earned = trace.step(
    'Cash(t)',
    'Return from the cash',
    '{c} × ({Rate} / 100 + {Spread}) × {d} / {Year}',
    (weight * (ratePercent / 100 + spread) * days) / daysInYear,
  );
  return { earned, fixing };
}

/** The earliest date of a fixing that may serve for a day: each of them holds for only so long. */
export function earliestFixing({ lag = 0 }: Cash, day: Day): Day {
  return day - (lag + 1) * RATE_LIFE_IN_CALENDAR_DAYS;
}

/** The last fixing on or before a day, or `lag` fixings before that one. */
function readFixing(today: DayContext, cash: Cash, day: Day, held: Reading | undefined): Reading {
  const { rate, lag = 0 } = cash;
  const last = readRate(today, rate, lag === 0 ? held : undefined, day);
  if (lag === 0) return last;
  const series = today.facts.series(rate);
  const date = series.key(series.indexAt(last.day) - lag);
  const lagged =
    date >= earliestFixing(cash, day) && latestReading(today, rate, date, held?.day === date ? held : undefined);
  if (lagged) return lagged;
  throw new IndexStopped(
    `${rate} has too little history: a lag of ${lag} needs ${counted(lag, 'fixing')} ` +
      `from ${isoDate(earliestFixing(cash, day))} on, before that of ${isoDate(last.day)}`,
  );
}
