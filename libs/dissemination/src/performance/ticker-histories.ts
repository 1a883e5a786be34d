import { Injectable } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { type Day, isoDate, toDay } from '@plumbline/calendar';
import type { TickerHistory } from '@plumbline/engine';
import { IndexRepository, ListLevels, Rebalances, type StoredIndexRules } from '@plumbline/indexes';
import { Refusal } from '@plumbline/refusal';

export interface Period {
  readonly from?: Day;
  readonly to?: Day;
}

/** More than there are days in the span of dates that the platform accepts. */
const EVERY_LEVEL = { limit: 200_000 };

/** A ticker's published levels, with the updates that have taken effect. A pro-forma is never among them. */
@Injectable()
export class TickerHistories {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly rebalances: Rebalances,
    private readonly queries: QueryBus,
  ) {}

  async of(
    name: string,
    period: Period,
    knownAt: number,
  ): Promise<{ rules: StoredIndexRules; history: TickerHistory; lastDay: Day }> {
    const ticker = await this.indexes.tickerFor(name, knownAt);
    const rules = await this.indexes.rules((await this.indexes.requireOwner(ticker, knownAt)).index, knownAt);
    const { items } = await this.queries.execute(
      new ListLevels({ tickers: [ticker], ...period }, EVERY_LEVEL, knownAt),
    );
    const last = items.at(-1);
    if (!last) throw new Refusal('not-found', `${ticker} has no published level${describe(period)}`);
    const updates = (await this.rebalances.of(rules, knownAt)).filter(({ status }) => status === 'effective');
    const levels = items.map(({ date, level, status }) => ({ date, level, isLive: status === 'live' }));
    return { rules, history: { ticker, levels, updates }, lastDay: toDay(last.date) };
  }
}

function describe({ from, to }: Period): string {
  return `${from === undefined ? '' : ` from ${isoDate(from)}`}${to === undefined ? '' : ` up to ${isoDate(to)}`}`;
}
