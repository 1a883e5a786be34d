import { type Day, toDay } from '@plumbline/calendar';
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
  /** By series, the days whose value the committee has estimated or set aside. */
  readonly decided: ReadonlyMap<string, readonly Day[]>;
}

/** A value that the committee has decided leaves nothing for an operator to confirm. */
export function isDecided({ decided }: CheckedDay, series: string, day: Day): boolean {
  return decided.get(series)?.includes(day) ?? false;
}

export function decidedInputsOf(rules: IndexRules): CheckedDay['decided'] {
  const decided = new Map<string, Day[]>();
  for (const { series, date } of [...decisionsOf(rules, 'estimate'), ...decisionsOf(rules, 'disregard')])
    decided.set(series, [...(decided.get(series) ?? []), toDay(date)]);
  return decided;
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
