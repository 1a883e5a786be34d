import { type Instant, instantAt, isoDate, isoInstant, parseTimeOfDay } from '@plumbline/calendar';
import { sum } from '../core/capping';
import type { DayContext } from '../core/context';
import { IndexStopped } from '../core/index-stopped';
import { Trace } from '../core/trace';
import type { Tick } from '../core/watch';
import type { Parameters } from './parameters';

const MICROS_PER_SECOND = 1_000_000;

/** The average of the underlying's ticks over the day's observation window. The close is in the trace as `P(t)`. */
export function timeWeightedAveragePrice(today: DayContext<Parameters>, close: number): number {
  const { trace, day, parameters, watch } = today;
  const { underlying, timeZone, emptyWindow, twap = 'mean' } = parameters;
  const times = observationWindow(today);
  const window = `from ${times[0]} to ${times[1]} in ${timeZone}`;
  const { start, end, ticks } = ticksOf(today, times, twap === 'time-weighted');
  if (emptyWindow === 'wait' && !ticks.some(({ time }) => time >= start))
    watch?.awaited(underlying, day, `the ticks of ${underlying} ${window}`);
  watch?.ticked(underlying, ticks);

  if (ticks.length === 0) {
    const problem = `${underlying} has no tick ${window} on ${isoDate(day)}`;
    if (emptyWindow === 'stop') throw new IndexStopped(problem);
    trace.flag('close as TWAP', `${problem}, so its close stands in.`);
    return trace.step('TWAP(t)', 'The close, for want of a tick', '{P(t)}', close);
  }
  const label = `Ticks of ${underlying} ${window}, the end left out`;
  return twap === 'mean' ? mean(trace, label, ticks) : timeWeighted(trace, label, ticks, [start, end]);
}

function mean(trace: Trace, label: string, ticks: readonly Tick[]): number {
  trace.table(label, ['time', 'value', 'position'], () =>
    ticks.map(({ time, value, position }) => [isoInstant(time), value, position]),
  );
  const total = trace.step('Sum', 'Sum of the ticks', 'Σ value', sum(ticks.map(({ value }) => value)));
  return trace.step('TWAP(t)', 'Time-weighted average price', `{Sum} / ${ticks.length}`, total / ticks.length);
}

/** Each tick holds until the next. The average is over the part of the window that has a value. */
function timeWeighted(
  trace: Trace,
  label: string,
  ticks: readonly Tick[],
  [start, end]: readonly [Instant, Instant],
): number {
  const held = ticks.map((tick, at) => ({
    ...tick,
    seconds: ((ticks[at + 1]?.time ?? end) - Math.max(tick.time, start)) / MICROS_PER_SECOND,
  }));
  trace.table(label, ['time', 'value', 'seconds', 'position'], () =>
    held.map(({ time, value, seconds, position }) => [isoInstant(time), value, seconds, position]),
  );
  const total = trace.step(
    'Sum',
    'Sum of the ticks, each times its seconds',
    'Σ value × seconds',
    sum(held.map(({ value, seconds }) => value * seconds)),
  );
  const seconds = trace.step(
    'Seconds',
    'The part of the window that has a value',
    'Σ seconds',
    sum(held.map((tick) => tick.seconds)),
  );
  return trace.step('TWAP(t)', 'Time-weighted average price', '{Sum} / {Seconds}', total / seconds);
}

function observationWindow({ calendar, day, parameters, trace }: DayContext<Parameters>): readonly [string, string] {
  if (calendar.session(day) !== 'early_close') return parameters.window;
  trace.flag(
    'early close',
    `${calendar.name} closes early, so the window starts at ${parameters.earlyCloseWindow[0]}.`,
  );
  return parameters.earlyCloseWindow;
}

/** The ticks in a window and, if asked for, the day's tick that is in force when it opens. */
function ticksOf(
  { facts, day, parameters }: DayContext<Parameters>,
  times: readonly [string, string],
  withOpeningTick: boolean,
): { start: Instant; end: Instant; ticks: Tick[] } {
  const series = facts.ticks(parameters.underlying);
  // Time zones are slow, and most back-tests have no ticks at all.
  if (series.length === 0) return { start: NaN, end: NaN, ticks: [] };
  const at = (time: string): Instant => instantAt(day, parseTimeOfDay(time) ?? NaN, parameters.timeZone);
  const [start, end] = [at(times[0]), at(times[1])];
  const opening = series.indexAt(start);
  const first = withOpeningTick && series.key(opening) >= at('00:00') ? opening : series.indexAt(start - 1) + 1;
  const ticks: Tick[] = [];
  for (let index = first; series.key(index) < end; index++) {
    const tick = { time: series.key(index), value: series.value(index), position: series.position(index) };
    if (tick.value <= 0) {
      throw new IndexStopped(
        `${series.name} is ${tick.value} at ${isoInstant(tick.time)}, and a price must be above zero`,
      );
    }
    ticks.push(tick);
  }
  return { start, end, ticks };
}
