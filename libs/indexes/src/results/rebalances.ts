import { Injectable } from '@nestjs/common';
import { type Day, FIRST_DAY, isoDate, toDay } from '@plumbline/calendar';
import { decidedRulesOf, type IndexRules } from '@plumbline/engine';
import { ReadModels } from '@plumbline/event-log';
import { type KeyDateName, movedDay } from '@plumbline/methodologies';
import { MoreThanOrEqual } from 'typeorm';
import type { Rebalance } from '../events';
import { RebalanceEffectRow, RebalanceRow } from '../read-model/entities';
import { IndexRepository, validAt } from '../read-model/index.repository';

export const REBALANCE_STATUSES = ['effective', 'pro-forma'] as const;

/** Its key dates follow the committee's moves, except `effective`: that stays as scheduled, and `date` moves. */
export interface RebalanceView extends Omit<Rebalance, 'ids' | 'weights'> {
  readonly status: (typeof REBALANCE_STATUSES)[number];
  /** The day on which it took effect, or is due to. */
  readonly date: string;
  readonly targets: readonly { readonly id: string; readonly weight: string }[];
  /** Where it became known. */
  readonly position: number;
}

@Injectable()
export class Rebalances {
  constructor(
    private readonly models: ReadModels,
    private readonly indexes: IndexRepository,
  ) {}

  /** Those that are decided and have yet to take effect. None waits as long as a year. */
  async pending(rules: IndexRules, knownAt: number): Promise<RebalanceView[]> {
    const last = await this.indexes.lastPublication(rules.definition.id, knownAt);
    return last
      ? (await this.of(rules, knownAt, toDay(last.to) - 366)).filter(({ status }) => status === 'pro-forma')
      : [];
  }

  /** Those with a reference date on or after `since`. */
  async of(rules: IndexRules, knownAt: number, since: Day = FIRST_DAY): Promise<RebalanceView[]> {
    const index = rules.definition.id;
    const where = { index, reference: MoreThanOrEqual(isoDate(since)), ...validAt(knownAt) };
    const decisions = await this.models.db.find(RebalanceRow, { where, order: { reference: 'ASC', ticker: 'ASC' } });
    const effects = await this.models.db.findBy(RebalanceEffectRow, where);
    const dates = new Map(effects.map(({ ticker, reference, date }) => [`${ticker} ${reference}`, date]));
    const { keyDateMoves } = decidedRulesOf(rules);
    const moved = (name: KeyDateName, scheduled: string): string =>
      isoDate(movedDay(keyDateMoves, name, toDay(scheduled)));
    return decisions.map(({ position, rebalance: { ids, weights, ...rebalance } }) => {
      const date = dates.get(`${rebalance.ticker} ${rebalance.reference}`);
      const targets = ids.map((id, at) => ({ id, weight: weights[at] ?? '' }));
      return {
        ...rebalance,
        announcement: rebalance.announcement && moved('announcement', rebalance.announcement),
        proForma: rebalance.proForma && moved('pro-forma', rebalance.proForma),
        status: date ? 'effective' : 'pro-forma',
        date: date ?? moved('effective', rebalance.effective),
        targets,
        position,
      };
    });
  }
}
