import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Day, FIRST_DAY, isoDate, LAST_DAY, toDay } from '@plumbline/calendar';
import { cursorOf, type Page, pageOf, type PageRequest, ReadModels } from '@plumbline/event-log';
import { quoted, Refusal } from '@plumbline/refusal';
import type { LevelStatus } from '../events';
import { IndexRepository } from '../read-model/index.repository';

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
  /** The only indexes that the reader may see. By default, all. */
  readonly indexes?: readonly string[];
  readonly from?: Day;
  readonly to?: Day;
  readonly as?: (typeof LEVEL_VERSIONS)[number];
}

const RESTATED = `case when position <> publication and level <> (
  select first.level from levels as first where first.ticker = standing.ticker and first.date = standing.date order by first.position limit 1
) then '{restated}'::text[] else '{}' end`;

const IS_FIRST = `not exists (
  select from levels as other where other.ticker = standing.ticker and other.date = standing.date and other.position < standing.position)`;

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
    private readonly indexes: IndexRepository,
  ) {}

  /** By ticker, then by date. */
  async execute({ filter, page, knownAt }: ListLevels): Promise<Page<LevelView>> {
    const { from = FIRST_DAY, to = LAST_DAY } = filter;
    const tickers =
      filter.tickers && (await Promise.all(filter.tickers.map((name) => this.indexes.tickerFor(name, knownAt))));
    const [afterTicker = '', afterDay = FIRST_DAY] = cursorOf(page, /^([\w.-]+) (-?\d{1,5})$/);
    const items = await this.models.db.query<LevelView[]>(
      `select date, ticker, level, status, string_to_array(flags, ';') || ${RESTATED} as flags, position, inputs_at as "inputsAt"
       from levels as standing
       where ($1::text[] is null or ticker = any($1)) and date between $2 and $3 and position <= $4
         and (ticker, date) > ($5, $6) and ($8::text[] is null or index_id = any($8))
         and ${filter.as === 'first-published' ? IS_FIRST : 'until > $4'}
       order by ticker, date limit $7`,
      [
        tickers ?? null,
        isoDate(from),
        isoDate(to),
        knownAt,
        afterTicker,
        isoDate(Number(afterDay)),
        page.limit + 1,
        filter.indexes ?? null,
      ],
    );
    const seen = new Set(items.map(({ ticker }) => ticker));
    for (const ticker of tickers?.filter((each) => !seen.has(each)) ?? []) {
      if (!filter.indexes) await this.indexes.requireOwner(ticker, knownAt);
      else if (!filter.indexes.includes((await this.indexes.ownerInForce(ticker, knownAt)) ?? '')) {
        throw new Refusal('forbidden', `you are not entitled to a ticker called ${quoted(ticker)}`);
      }
    }
    return pageOf(items, page, ({ ticker, date }) => `${ticker} ${toDay(date)}`);
  }
}
