import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Factsheet, factsheetOf, weightsAt } from '@plumbline/engine';
import { IndexRepository, OfficialStates, Runs } from '@plumbline/indexes';
import { type Period, TickerHistories } from './ticker-histories';

export class ReadFactsheet extends Query<Factsheet> {
  constructor(
    readonly ticker: string,
    readonly period: Period,
    readonly knownAt: number,
  ) {
    super();
  }
}

/** It shows the last close as it was published, so nothing that is decided for a later day can appear in it. */
@QueryHandler(ReadFactsheet)
export class ReadFactsheetHandler implements IQueryHandler<ReadFactsheet> {
  constructor(
    private readonly histories: TickerHistories,
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly runs: Runs,
  ) {}

  async execute({ ticker, period, knownAt }: ReadFactsheet): Promise<Factsheet> {
    const { rules, history, lastDay: day } = await this.histories.of(ticker, period, knownAt);
    const { publication } = await this.indexes.published(history.ticker, day, knownAt);
    const state = (await this.states.through(publication, day)).states.at(-1);
    const { resolved } = await this.runs.resolveRules(rules, { knownAt });
    return factsheetOf(resolved, history, { day, weights: state ? weightsAt(rules, state, history.ticker) : [] });
  }
}
