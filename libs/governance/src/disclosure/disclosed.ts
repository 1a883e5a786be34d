import { type Day, isoDate, toDay } from '@plumbline/calendar';
import { type Decision, decisionsOf, type IndexRules, launchDay, versionOn } from '@plumbline/engine';
import { digestOf, type RebalanceView } from '@plumbline/indexes';
import type { Proposal } from '../proposals/proposal.aggregate';

/**
 * What subscribers may know of an index's decisions, at one position. A subject is a proposal's id, or names the weights
 * of an update. It is kept from them until it is announced or takes effect, whatever else becomes of its proposal.
 */
export class Disclosed {
  private constructor(
    /** By subject, where it was first made public. */
    private readonly positions: ReadonlyMap<string, number>,
    readonly knownAt: number,
  ) {}

  static of(
    proposals: readonly Pick<Proposal, 'id' | 'terms' | 'consultationCloses'>[],
    announcements: readonly { readonly proposal: string; readonly position: number }[],
    knownAt: number,
  ): Disclosed {
    const positions = new Map<string, number>();
    for (const { id, terms, consultationCloses } of proposals) {
      const own = announcements.filter(({ proposal }) => proposal === id).map(({ position }) => position);
      // A consultation is public before there is any decision.
      const position = consultationCloses ? 0 : Math.min(...own);
      for (const subject of terms.kind === 'rebalance' ? [id, subjectOf(terms.reference, terms.digest)] : [id])
        positions.set(subject, Math.min(position, positions.get(subject) ?? Infinity));
    }
    return new Disclosed(positions, knownAt);
  }

  /** The same at an earlier position. */
  at(position: number): Disclosed {
    return new Disclosed(this.positions, Math.min(position, this.knownAt));
  }

  /** Where the first of these was made public. Infinite if none has been. */
  firstOf(subjects: readonly string[]): number {
    const first = Math.min(...subjects.map((subject) => this.positions.get(subject) ?? Infinity));
    return first <= this.knownAt ? first : Infinity;
  }

  has(subject: string): boolean {
    return this.firstOf([subject]) < Infinity;
  }

  /** The rules without the decisions that are neither public nor in force at the close of `day`. */
  rulesOn<Rules extends IndexRules>(day: Day, rules: Rules): Rules {
    return { ...rules, decisions: rules.decisions?.filter((decision) => !this.isSecretOn(day, decision)) };
  }

  /** The proposals of those decisions. */
  withheldOn(day: Day, { decisions = [] }: IndexRules): string[] {
    return decisions.filter((decision) => this.isSecretOn(day, decision)).map(({ proposal }) => proposal);
  }

  /** What has to be announced before an update's pro-forma is shown on `day`. `updates` has those of all its tickers. */
  awaitedFor(day: Day, rules: IndexRules, update: RebalanceView, updates: readonly RebalanceView[]): string[] {
    const { status, date, reference } = update;
    if (status === 'effective' || toDay(date) <= day) return [];
    const needsApproval =
      versionOn(rules, day + 1).definition.governance.rebalanceApproval === 'each' && toDay(date) >= launchDay(rules);
    // Once the old effective date has come, a pro-forma cannot go on naming it, and must not name the new one.
    const moves = decisionsOf(rules, 'postpone').filter(
      (move) => !move.keyDate && move.to === date && toDay(move.date) <= day,
    );
    return [
      ...(needsApproval ? [subjectOf(reference, digestOf(updates, reference))] : []),
      ...moves.map(({ proposal }) => proposal),
    ].filter((subject) => !this.has(subject));
  }

  private isSecretOn(day: Day, decision: Decision): boolean {
    // A key date that is moved shows on the earlier of its two days.
    const dates = decision.kind === 'postpone' ? [decision.date, decision.to] : [decision.date];
    return dates.every((date) => date > isoDate(day)) && !this.has(decision.proposal);
  }
}

function subjectOf(reference: string, digest: string): string {
  return `update ${reference} ${digest}`;
}
