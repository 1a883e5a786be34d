import { type Day, toDay } from '@plumbline/calendar';
import { methodologyOf, pairOf } from '@plumbline/methodologies';
import type { Course } from './course';
import { decisionsOf } from './decisions';
import type { IndexState } from './step';

/** What a run must be given beyond the reference data: each series from its last value before `from`. */
export interface Needs {
  readonly series: readonly string[];
  readonly ticks: readonly string[];
  readonly from: Day;
}

/** A value that is set aside may be the last one before `from`, and the one before it is then needed. */
const DISREGARD_REACH_IN_DAYS = 45;

/** Lets a store load only what the next days read, so that a day costs the same however long the history. */
export function needsOf(course: Course, previous: IndexState | undefined, through: Day): Needs {
  const first = course.next(previous?.day);
  const stages = course.stages.filter(
    (stage) => stage === course.on(first) || (stage.after >= first && stage.after < through),
  );
  const methodology = methodologyOf(course.stages[0].definition);
  const { setting } = course.on(first);
  const named = course.decisions.flatMap((decision) =>
    'targets' in decision ? decision.targets.map(({ id }) => id) : [],
  );
  const units = named.flatMap((id) =>
    setting.facts.equities.of(id).flatMap(({ currency }) => pairOf(currency, setting.definition.currency) ?? []),
  );
  const held = (previous && methodology.heldSeries?.(previous.state)) ?? [];
  const series = [
    ...stages.flatMap(({ inputs }) => [...inputs.prices, ...(inputs.rates ?? [])]),
    ...held,
    ...named,
    ...units,
  ];

  const from = Math.min(
    ...stages.map((stage) => methodology.readsFrom?.(stage.setting, previous, through) ?? previous?.day ?? first),
  );
  const setAside = decisionsOf(course, 'disregard')
    .map(({ date }) => toDay(date))
    .filter((day) => day >= from - DISREGARD_REACH_IN_DAYS);
  return {
    series: [...new Set(series)],
    ticks: [...new Set(stages.flatMap(({ inputs }) => inputs.ticks ?? []))],
    from: Math.min(from, ...setAside),
  };
}
