import { type Instant, instantAt, isoDate, isoInstant, parseTimeOfDay } from '@plumbline/calendar';
import type { DayContext } from '../core/context';
import { IndexStopped } from '../core/index-stopped';
import type { Parameters } from './parameters';

interface Tick {
  readonly time: Instant;
  readonly value: number;
  readonly position: number;
}

/** The plain mean of the ticks in the day's observation window. The close is in the trace as `P(t)`. */
export function timeWeightedAveragePrice(today: DayContext<Parameters>, close: number): number {
  const { trace, day, parameters } = today;
  const { underlying, timeZone, emptyWindow } = parameters;
  const [start, end] = observationWindow(today);
  const ticks = ticksBetween(today, start, end);
  const window = `from ${start} to ${end} in ${timeZone}`;

  if (ticks.length === 0) {
    const problem = `${underlying} has no tick ${window} on ${isoDate(day)}`;
    if (emptyWindow === 'stop') throw new IndexStopped(problem);
    trace.flag('close as TWAP', `${problem}, so its close stands in.`);
    return trace.step('TWAP(t)', 'The close, for want of a tick', '{P(t)}', close);
  }
  trace.table(`Ticks of ${underlying} ${window}, the end left out`, ['time', 'value', 'position'], () =>
    ticks.map(({ time, value, position }) => [isoInstant(time), value, position]),
  );
  const sum = ticks.reduce((total, { value }) => total + value, 0);
  trace.step('Sum', 'Sum of the ticks', 'Σ value', sum);
  return trace.step('TWAP(t)', 'Time-weighted average price', `{Sum} / ${ticks.length}`, sum / ticks.length);
}

function observationWindow({ calendar, day, parameters, trace }: DayContext<Parameters>): readonly [string, string] {
  if (calendar.session(day) !== 'early_close') return parameters.window;
  trace.flag(
    'early close',
    `${calendar.name} closes early, so the window starts at ${parameters.earlyCloseWindow[0]}.`,
  );
  return parameters.earlyCloseWindow;
}

function ticksBetween({ facts, day, parameters }: DayContext<Parameters>, start: string, end: string): Tick[] {
  const series = facts.ticks(parameters.underlying);
  if (series.length === 0) return [];
  const at = (time: string): Instant => instantAt(day, parseTimeOfDay(time) ?? NaN, parameters.timeZone);
  const until = at(end);
  const ticks: Tick[] = [];
  for (let index = series.indexAt(at(start) - 1) + 1; series.key(index) < until; index++) {
    const tick = { time: series.key(index), value: series.value(index), position: series.position(index) };
    if (tick.value <= 0) {
      throw new IndexStopped(
        `${series.name} is ${tick.value} at ${isoInstant(tick.time)}, and a price must be above zero`,
      );
    }
    ticks.push(tick);
  }
  return ticks;
}
