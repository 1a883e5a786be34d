import { type Day, isoDate } from '@plumbline/calendar';
import { type IndexChange, type IndexContext, methodologyOf } from '@plumbline/methodologies';
import { breakHolds } from './checks/breaks';
import { type CheckedDay, decidedInputsOf } from './checks/checked-day';
import { DayInputs } from './checks/day-inputs';
import { levelHolds } from './checks/level-holds';
import type { LevelMove } from './checks/level-moves';
import { missingInputHolds } from './checks/missing-inputs';
import { outliersOf } from './checks/outliers';
import type { PublicationHold } from './checks/publication-hold';
import { stalePriceHolds } from './checks/stale-prices';
import { tolerancesOf } from './checks/tolerances';
import type { Delay } from './decisions/decision-kind';
import { decisionsOf, type IndexRules } from './rules/index-rules';
import type { DayLevel } from './step';

/** The flag of a level that went out on an operator's confirmation. */
export const CONFIRMED_FLAG = 'confirmed';

/** What people have confirmed, approved or delayed. With it, a run holds each live day until nothing is left to wait for. */
export interface PublicationApprovals {
  /** The keys of the holds that an operator has confirmed. */
  readonly confirmed: readonly string[];
  /** The reference dates of the rebalances that are approved as they now stand. */
  readonly approved: readonly string[];
  /** The pro-formas that an open restatement would decide again. */
  readonly contested?: readonly ContestedProForma[];
  /** A delay that is in force. */
  readonly delay?: Delay;
}

export interface ContestedProForma {
  readonly reference: string;
  readonly proposal: string;
}

export function delayHolds({ delay }: PublicationApprovals, day: Day): PublicationHold[] {
  if (!delay || day < delay.from) return [];
  return [{ kind: 'delay', key: 'delay', sentence: `the end of a delay that ${delay.owner} owns, at ${delay.until}` }];
}

/** Collects what one live day must wait for. */
export class PrePublicationChecks {
  private readonly others: PublicationHold[] = [];
  private readonly checked: CheckedDay;
  private found: readonly PublicationHold[] = [];

  /** `isNewest`: no later price is recorded, so a price that is missing may still be on its way. */
  constructor(
    context: IndexContext,
    rules: IndexRules,
    day: Day,
    isNewest: boolean,
    inputs: DayInputs = new DayInputs(),
  ) {
    this.checked = {
      context,
      rules,
      day,
      isNewest,
      inputs,
      decided: decidedInputsOf(rules),
      tolerances: tolerancesOf(context.definition.governance),
    };
  }

  hold(hold: PublicationHold): void {
    this.others.push(hold);
  }

  /** Compares the day's levels with a calculation agent's, if the definition names them. */
  reconcile(levels: readonly DayLevel[]): void {
    this.others.push(...breakHolds(this.checked, levels));
  }

  /** The inputs that are beyond their tolerance, whoever has confirmed them. */
  outliers(): PublicationHold[] {
    return outliersOf(this.checked).flatMap(({ hold }) => hold ?? []);
  }

  /** What is still open, once the day has been calculated. The base date's own rebalance comes with the launch. */
  holds(
    indexChanges: readonly IndexChange[],
    isBaseDate: boolean,
    { confirmed, approved, contested = [] }: PublicationApprovals,
    levels: readonly LevelMove[] = [],
  ): PublicationHold[] {
    const { checked } = this;
    const outliers = outliersOf(checked);
    const all = [
      ...missingInputHolds(checked),
      ...outliers.flatMap(({ hold }) => hold ?? []),
      ...stalePriceHolds(checked),
      ...levelHolds(checked, levels, outliers),
      ...this.others,
      ...this.contestedHolds(indexChanges, contested),
      ...(isBaseDate ? [] : this.rebalanceHolds(indexChanges, approved)),
    ];
    this.found = [...new Map(all.map((hold) => [hold.key, hold])).values()];
    if (this.found.length === 0) return [];
    const cleared = new Set(confirmed);
    return this.found.filter(({ key }) => !cleared.has(key));
  }

  /** For a day that `holds` has let go: flags each level that needed a confirmation. One of no holding concerns them all. */
  flagged(levels: readonly DayLevel[], moves: readonly LevelMove[]): readonly DayLevel[] {
    if (this.found.length === 0) return levels;
    const concerned = new Set(
      this.found.flatMap(({ series = '' }) => {
        const own = moves.filter(({ ticker, weights }) => ticker === series || weights().has(series));
        return (own.length > 0 ? own : levels).map(({ ticker }) => ticker);
      }),
    );
    return levels.map((level) =>
      concerned.has(level.ticker) ? { ...level, flags: [...level.flags, CONFIRMED_FLAG] } : level,
    );
  }

  private contestedHolds(
    indexChanges: readonly IndexChange[],
    contested: readonly ContestedProForma[],
  ): PublicationHold[] {
    const takesEffect = ({ reference }: ContestedProForma): boolean =>
      indexChanges.some((change) => change.type === 'effective' && isoDate(change.reference) === reference);
    return contested.filter(takesEffect).map(({ proposal }) => ({
      kind: 'rebalance',
      key: `rebalance: ${proposal}`,
      sentence: `the committee to decide ${proposal}, which would change the rebalance of ${isoDate(this.checked.day)}`,
    }));
  }

  private rebalanceHolds(indexChanges: readonly IndexChange[], approved: readonly string[]): PublicationHold[] {
    const { context, rules, day } = this.checked;
    const { definition } = context;
    const date = isoDate(day);
    const isOverridden = decisionsOf(rules, 'weights').some((decision) => decision.date === date);
    if (definition.governance.rebalanceApproval !== 'each' || isOverridden) return [];
    const effects = indexChanges.filter((each) => each.type === 'effective').map(({ reference }) => isoDate(reference));
    return (methodologyOf(definition).schedule.rebalancesDaily ? [date] : effects)
      .filter((reference) => !approved.includes(reference))
      .map((reference) => ({
        kind: 'rebalance',
        key: `rebalance: ${reference}`,
        sentence: `the committee to approve the rebalance of ${date}`,
      }));
  }
}
