import { type Day, isoDate } from '@plumbline/calendar';
import { type IndexChange, type IndexContext, methodologyOf, type Watch } from '@plumbline/methodologies';
import type { Delay } from './decisions/decision-kind';
import { decisionsInForce, decisionsOf, type IndexRules } from './rules/index-rules';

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

/** One reason why a live day cannot be published yet. */
export interface PublicationHold {
  readonly kind: 'input' | 'move' | 'revision' | 'rebalance' | 'delay';
  /** Names the hold with its figures, so that a confirmation of one value does not clear another. */
  readonly key: string;
  /** Completes "It waits for …", with who must act. */
  readonly sentence: string;
}

export function delayHolds({ delay }: PublicationApprovals, day: Day): PublicationHold[] {
  if (!delay || day < delay.from) return [];
  return [{ kind: 'delay', key: 'delay', sentence: `the end of a delay that ${delay.owner} owns, at ${delay.until}` }];
}

/** Collects what one live day must wait for. */
export class PrePublicationChecks implements Watch {
  private readonly found = new Map<string, PublicationHold>();
  private readonly date: string;

  /** `isNewest`: no later price is recorded, so a price that is missing may still be on its way. */
  constructor(
    private readonly context: IndexContext,
    private readonly rules: IndexRules,
    private readonly day: Day,
    private readonly isNewest: boolean,
  ) {
    this.date = isoDate(day);
  }

  moved(series: string, from: number, to: number): void {
    const { moveTolerance } = this.context.definition.governance;
    const move = to / from - 1;
    if (!(Math.abs(move) > moveTolerance + 1e-12) || this.isDecided(series)) return;
    const [was, now] = [from, to].map((price) => Number(price.toPrecision(12)));
    const figures = `${series} on ${this.date}, from ${was ?? ''} to ${now ?? ''}`;
    this.add(
      'move',
      figures,
      `an operator to confirm or correct a move of ${(100 * move).toFixed(1)}% in ${figures} (the tolerance is ${Number((100 * moveTolerance).toPrecision(12))}%)`,
    );
  }

  carried(series: string): void {
    const isHalted = this.context.facts
      .disruptions(series, this.day)
      .some(({ kind }) => kind === 'trading' || kind === 'exchange');
    if (this.isNewest && !isHalted && !this.isDecided(series)) this.awaited(series, this.day);
  }

  awaited(series: string, day: Day): void {
    const input = `${series} for ${isoDate(day)}`;
    this.add('input', `${this.date} ${input}`, `an operator to import ${input}, or to confirm going on without it`);
  }

  hold(hold: PublicationHold): void {
    this.found.set(hold.key, hold);
  }

  /** What is still open, once the day has been calculated. The base date's own rebalance comes with the launch. */
  holds(
    indexChanges: readonly IndexChange[],
    isBaseDate: boolean,
    { confirmed, approved, contested = [] }: PublicationApprovals,
  ): PublicationHold[] {
    const { definition } = this.context;
    for (const { reference, proposal } of contested) {
      if (indexChanges.some((change) => change.type === 'effective' && isoDate(change.reference) === reference))
        this.add(
          'rebalance',
          proposal,
          `the committee to decide ${proposal}, which would change the rebalance of ${this.date}`,
        );
    }
    const isOverridden = decisionsOf(this.rules, 'weights').some(({ date }) => date === this.date);
    if (definition.governance.rebalanceApproval === 'each' && !isBaseDate && !isOverridden) {
      const effects = indexChanges
        .filter((each) => each.type === 'effective')
        .map(({ reference }) => isoDate(reference));
      for (const reference of methodologyOf(definition).schedule.rebalancesDaily ? [this.date] : effects) {
        if (!approved.includes(reference))
          this.add('rebalance', reference, `the committee to approve the rebalance of ${this.date}`);
      }
    }
    return [...this.found.values()].filter(({ key }) => !confirmed.includes(key));
  }

  private isDecided(series: string): boolean {
    return decisionsInForce(this.rules).some(
      (each) => 'series' in each && each.series === series && each.date === this.date,
    );
  }

  private add(kind: PublicationHold['kind'], about: string, sentence: string): void {
    this.hold({ kind, key: `${kind}: ${about}`, sentence });
  }
}
