import { Injectable } from '@nestjs/common';
import { type Instant, MICROS_PER_DAY, parseDay, toDay, toInstant } from '@plumbline/calendar';
import { decisionsOf, launchDay, type PublicationApprovals } from '@plumbline/engine';
import { fingerprint } from '@plumbline/event-log';
import { IndexRepository } from '../read-model/index.repository';
import { Rebalances, type RebalanceView } from '../results/rebalances';
import type { StoredIndexRules } from './publication-events';

/** Names what a reference date decided, for every ticker. An approval holds only while this stays the same. */
export function digestOf(rebalances: readonly RebalanceView[], reference: string): string {
  return fingerprint(
    rebalances.filter((each) => each.reference === reference).map(({ ticker, targets }) => [ticker, targets]),
  );
}

/** A deadline that is a date means the start of that day in UTC. */
export function deadlineOf(until: string): Instant {
  const day = parseDay(until);
  return day === undefined ? toInstant(until) : day * MICROS_PER_DAY;
}

/** Gathers what people have cleared for an index's next days. */
@Injectable()
export class ApprovalsService {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly rebalances: Rebalances,
  ) {}

  async of(rules: StoredIndexRules, knownAt: number): Promise<PublicationApprovals | undefined> {
    const index = rules.definition.id;
    // A later delay from the same date replaces an earlier one, which is how one is cut short.
    const delays = [...new Map(decisionsOf(rules, 'delay').map((delay) => [delay.date, delay])).values()];
    const [delay] = delays
      .filter(({ until }) => deadlineOf(until) > Date.now() * 1000)
      .sort((a, b) => toDay(a.date) - toDay(b.date));
    if (!delay && launchDay(rules) === Infinity) return undefined;

    const approvals = decisionsOf(rules, 'rebalance');
    const pending = approvals.length > 0 ? await this.rebalances.pending(rules, knownAt) : [];
    const { confirmations } = await this.indexes.stream(index);
    return {
      confirmed: confirmations.filter(({ position }) => position <= knownAt).flatMap(({ concerns }) => concerns),
      approved: approvals
        .filter(({ reference, digest }) => digest === digestOf(pending, reference))
        .map(({ reference }) => reference),
      delay: delay && { from: toDay(delay.date), until: delay.until, owner: delay.owner },
    };
  }
}
