import { type Day, isoDate } from '@plumbline/calendar';
import type { IndexContext } from '@plumbline/methodologies';
import { decisionsOf, type IndexRules } from '../rules/index-rules';
import type { DayInputs } from './day-inputs';
import { figureOf } from './publication-hold';
import type { Tolerances } from './tolerances';

/** A live day that has been calculated, as its checks see it. */
export interface CheckedDay {
  readonly context: IndexContext;
  readonly rules: IndexRules;
  readonly day: Day;
  /** No later price is recorded. */
  readonly isNewest: boolean;
  readonly inputs: DayInputs;
  readonly tolerances: Tolerances;
}

/** Whether the committee has estimated a value or set it aside, which leaves nothing for an operator to confirm. */
export function isDecided({ rules }: CheckedDay, series: string, day: Day): boolean {
  const date = isoDate(day);
  return [...decisionsOf(rules, 'estimate'), ...decisionsOf(rules, 'disregard')].some(
    (each) => each.series === series && each.date === date,
  );
}

/** The sentence of a hold on a figure. */
export function toConfirm({ context }: CheckedDay, figure: string): string {
  const fourEyes = context.definition.governance.fourEyes ? ', which whoever imported it cannot confirm' : '';
  return `an operator to confirm or correct ${figure}${fourEyes}`;
}

export function percentMove(move: number): string {
  return `${(100 * move).toFixed(1)}%`;
}

export function percent(tolerance: number): string {
  return `${figureOf(100 * tolerance)}%`;
}
