import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Day, FIRST_DAY, isoDate, LAST_DAY, toDay } from '@plumbline/calendar';
import { cursorOf, type Page, pageOf, type PageRequest, ReadModels } from '@plumbline/event-log';
import type { LevelStatus } from './events';
import { IndexRecords } from './index-records';

export const LEVEL_VERSIONS = ['current', 'first-published'] as const;

export interface LevelView {
  readonly date: string;
  readonly ticker: string;
  readonly level: string;
  readonly status: LevelStatus;
  readonly flags: readonly string[];
  /** Of the event that published it. */
  readonly position: number;
  readonly inputsAt: number;
}

export interface LevelFilter {
  /** By default, all. */
  readonly tickers?: readonly string[];
  readonly from?: Day;
  readonly to?: Day;
  readonly as?: (typeof LEVEL_VERSIONS)[number];
}

const IS_FIRST = `not exists (
  select from levels as other where other.ticker = level.ticker and other.date = level.date and other.position < level.position)`;

export class ListLevels extends Query<Page<LevelView>> {
  constructor(
    readonly filter: LevelFilter,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListLevels)
export class ListLevelsHandler implements IQueryHandler<ListLevels> {
  constructor(
    private readonly models: ReadModels,
    private readonly records: IndexRecords,
  ) {}

  /** By ticker, then by date. */
  async execute({ filter, page, knownAt }: ListLevels): Promise<Page<LevelView>> {
    const { tickers, from = FIRST_DAY, to = LAST_DAY } = filter;
    const [afterTicker = '', afterDay = FIRST_DAY] = cursorOf(page, /^([\w.-]+) (-?\d{1,5})$/);
    const items = await this.models.db.query<LevelView[]>(
      `select date, ticker, level, status, string_to_array(flags, ';') as flags, position, inputs_at as "inputsAt"
       from levels as level
       where ($1::text[] is null or ticker = any($1)) and date between $2 and $3 and position <= $4
         and (ticker, date) > ($5, $6)
         and ${filter.as === 'first-published' ? IS_FIRST : 'until > $4'}
       order by ticker, date limit $7`,
      [tickers ?? null, isoDate(from), isoDate(to), knownAt, afterTicker, isoDate(Number(afterDay)), page.limit + 1],
    );
    const seen = new Set(items.map(({ ticker }) => ticker));
    for (const ticker of tickers ?? []) if (!seen.has(ticker)) await this.records.requireOwner(ticker, knownAt);
    return pageOf(items, page, ({ ticker, date }) => `${ticker} ${toDay(date)}`);
  }
}
