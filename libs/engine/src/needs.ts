import { type Day, toDay } from '@plumbline/calendar';
import { type Definition, methodologyOf } from '@plumbline/methodologies';
import type { FactSheet } from './fact-sheet';
import { KnownFacts } from './known-facts';
import { settingOf } from './run';
import type { IndexState } from './step';

/** What a run must be given beyond the reference data: each series from its last value before `from`. */
export interface Needs {
  readonly series: readonly string[];
  readonly ticks: readonly string[];
  readonly from: Day;
}

/** Lets a store load only what the next days read, so that a day costs the same however long the history. */
export function needsOf(
  definition: Definition,
  reference: FactSheet,
  previous: IndexState | undefined,
  through: Day,
): Needs {
  const methodology = methodologyOf(definition);
  const setting = settingOf(definition, new KnownFacts(reference));
  const { prices, rates = [], ticks = [] } = methodology.inputs(setting);
  const from = methodology.readsFrom?.(setting, previous, through) ?? previous?.day ?? toDay(definition.baseDate);
  const held = (previous && methodology.heldSeries?.(previous.state)) ?? [];
  return { series: [...new Set([...prices, ...rates, ...held])], ticks, from };
}
