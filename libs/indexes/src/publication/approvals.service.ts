import { Injectable } from '@nestjs/common';
import { type Instant, MICROS_PER_DAY, parseDay, toInstant } from '@plumbline/calendar';
import { decidedRulesOf, launchDay, type PublicationApprovals } from '@plumbline/engine';
import { Clock, fingerprint } from '@plumbline/event-log';
import type { IndexAggregate } from '../index.aggregate';
import { IndexRepository } from '../read-model/index.repository';
import { Rebalances, type RebalanceView } from '../results/rebalances';
import { ContestedProFormas } from './contested-pro-formas';
import type { StoredIndexRules } from './publication-events';

/** Names what a reference date decided, for every ticker. An approval holds only while this stays the same. */
export function digestOf(rebalances: readonly RebalanceView[], reference: string): string {
  return fingerprint(
    rebalances.filter((each) => each.reference === reference).map(({ ticker, targets }) => [ticker, targets]),
  );
}

/** The keys of the holds that had been confirmed by a position. */
export function confirmedKeys(confirmations: IndexAggregate['confirmations'], knownAt: number): string[] {
  return confirmations.filter(({ position }) => position <= knownAt).flatMap(({ concerns }) => concerns);
}

/** A deadline that is a date means the start of that day in UTC. */
export function deadlineOf(until: string): Instant {
  const day = parseDay(until);
  return day === undefined ? toInstant(until) : day * MICROS_PER_DAY;
}

/** Gathers what people have confirmed, approved or delayed for an index's next days. */
@Injectable()
export class ApprovalsService {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly rebalances: Rebalances,
    private readonly contested: ContestedProFormas,
    private readonly clock: Clock,
  ) {}

  async of(rules: StoredIndexRules, knownAt: number): Promise<PublicationApprovals | undefined> {
    const index = rules.definition.id;
    const { delays, approvedRebalances } = decidedRulesOf(rules);
    const [delay] = delays
      .filter(({ until }) => deadlineOf(until) > this.clock.instant())
      .sort((a, b) => a.from - b.from);
    if (!delay && launchDay(rules) === Infinity) return undefined;

    const pending = approvedRebalances.length > 0 ? await this.rebalances.pending(rules, knownAt) : [];
    const { confirmations } = await this.indexes.stream(index);
    return {
      confirmed: confirmedKeys(confirmations, knownAt),
      approved: approvedRebalances
        .filter(({ reference, digest }) => digest === digestOf(pending, reference))
        .map(({ reference }) => reference),
      contested: await this.contested.of(rules, knownAt),
      delay,
    };
  }
}
