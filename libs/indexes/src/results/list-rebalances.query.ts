import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Day, FIRST_DAY, isoDate, LAST_DAY } from '@plumbline/calendar';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { IndexRepository } from '../read-model/index.repository';
import { Rebalances, type RebalanceView } from './rebalances';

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

@QueryHandler(ListRebalances)
export class ListRebalancesHandler implements IQueryHandler<ListRebalances> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly rebalances: Rebalances,
  ) {}

  async execute({ name: given, filter, page, knownAt }: ListRebalances): Promise<Page<RebalanceView>> {
    const name = await this.indexes.tickerFor(given, knownAt);
    const [from, to] = [isoDate(filter.from ?? FIRST_DAY), isoDate(filter.to ?? LAST_DAY)];
    const { index } = await this.indexes.named(name, knownAt);
    const all = await this.rebalances.of(await this.indexes.rules(index, knownAt), knownAt);
    const own =
      all.some(({ ticker }) => ticker === index) || name === index ? all : all.filter(({ ticker }) => ticker === name);
    return sliceOf(
      own.filter(({ date, status }) => date >= from && date <= to && status === (filter.status ?? status)),
      page,
    );
  }
}
