import { Injectable } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Day, FIRST_DAY, isoDate, LAST_DAY, toDay } from '@plumbline/calendar';
import { effectiveDay, type Mandate } from '@plumbline/engine';
import { type Page, type PageRequest, ReadModels, sliceOf } from '@plumbline/event-log';
import { MoreThanOrEqual } from 'typeorm';
import { RebalanceEffectRow, RebalanceRow } from './entities';
import type { Rebalance } from './events';
import { IndexRecords, standingAt } from './index-records';

export const REBALANCE_STATUSES = ['effective', 'pro-forma'] as const;

export interface RebalanceView extends Omit<Rebalance, 'ids' | 'weights'> {
  readonly status: (typeof REBALANCE_STATUSES)[number];
  /** The day on which it took effect, or is due to. */
  readonly date: string;
  readonly targets: readonly { readonly id: string; readonly weight: string }[];
  /** Where it became known. */
  readonly position: number;
}

export interface RebalanceFilter {
  readonly status?: RebalanceView['status'];
  /** Bounds on `date`. */
  readonly from?: Day;
  readonly to?: Day;
}

/** Every decision, by date and then by ticker. A ticker of a family lists its own alone. */
export class ListRebalances extends Query<Page<RebalanceView>> {
  constructor(
    readonly name: string,
    readonly filter: RebalanceFilter,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@Injectable()
export class Rebalances {
  constructor(
    private readonly models: ReadModels,
    private readonly records: IndexRecords,
  ) {}

  /** Those that are decided and have yet to take effect. None waits as long as a year. */
  async pending(mandate: Mandate, knownAt: number): Promise<RebalanceView[]> {
    const last = await this.records.lastPublication(mandate.definition.id, knownAt);
    return last
      ? (await this.of(mandate, knownAt, toDay(last.to) - 366)).filter(({ status }) => status === 'pro-forma')
      : [];
  }

  /** Those with a reference date on or after `since`. */
  async of(mandate: Mandate, knownAt: number, since: Day = FIRST_DAY): Promise<RebalanceView[]> {
    const index = mandate.definition.id;
    const where = { index, reference: MoreThanOrEqual(isoDate(since)), ...standingAt(knownAt) };
    const decisions = await this.models.db.find(RebalanceRow, { where, order: { reference: 'ASC', ticker: 'ASC' } });
    const effects = await this.models.db.findBy(RebalanceEffectRow, where);
    const dates = new Map(effects.map(({ ticker, reference, date }) => [`${ticker} ${reference}`, date]));
    return decisions.map(({ position, rebalance: { ids, weights, ...rebalance } }) => {
      const date = dates.get(`${rebalance.ticker} ${rebalance.reference}`);
      const targets = ids.map((id, at) => ({ id, weight: weights[at] ?? '' }));
      return {
        ...rebalance,
        status: date ? 'effective' : 'pro-forma',
        date: date ?? isoDate(effectiveDay(mandate, toDay(rebalance.effective))),
        targets,
        position,
      };
    });
  }
}

@QueryHandler(ListRebalances)
export class ListRebalancesHandler implements IQueryHandler<ListRebalances> {
  constructor(
    private readonly records: IndexRecords,
    private readonly rebalances: Rebalances,
  ) {}

  async execute({ name, filter, page, knownAt }: ListRebalances): Promise<Page<RebalanceView>> {
    const [from, to] = [isoDate(filter.from ?? FIRST_DAY), isoDate(filter.to ?? LAST_DAY)];
    const { index } = await this.records.named(name, knownAt);
    const all = await this.rebalances.of(await this.records.mandate(index, knownAt), knownAt);
    const own =
      all.some(({ ticker }) => ticker === index) || name === index ? all : all.filter(({ ticker }) => ticker === name);
    return sliceOf(
      own.filter(({ date, status }) => date >= from && date <= to && status === (filter.status ?? status)),
      page,
    );
  }
}
