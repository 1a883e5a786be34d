import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type PeriodStatistics, statisticsOfTicker } from '@plumbline/engine';
import { type Period, TickerHistories } from './ticker-histories';

export class ReadStatistics extends Query<{ items: PeriodStatistics[] }> {
  constructor(
    readonly ticker: string,
    readonly period: Period,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ReadStatistics)
export class ReadStatisticsHandler implements IQueryHandler<ReadStatistics> {
  constructor(private readonly histories: TickerHistories) {}

  async execute({ ticker, period, knownAt }: ReadStatistics): Promise<{ items: PeriodStatistics[] }> {
    const { rules, history } = await this.histories.of(ticker, period, knownAt);
    return { items: statisticsOfTicker(rules.definition, history) };
  }
}
