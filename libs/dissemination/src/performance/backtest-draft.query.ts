import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { catalogueOf, type DefinitionFile } from '@plumbline/books';
import { LAST_DAY } from '@plumbline/calendar';
import { type BacktestResults, KnownFacts, resultsOf } from '@plumbline/engine';
import { IndexRepository, Runs } from '@plumbline/indexes';
import { withRevision } from '@plumbline/methodologies';

export class BacktestDraft extends Query<BacktestResults> {
  constructor(
    readonly draft: DefinitionFile,
    readonly knownAt: number,
  ) {
    super();
  }
}

/** Runs a definition on the recorded data and on its parents' published levels. It appends nothing. */
@QueryHandler(BacktestDraft)
export class BacktestDraftHandler implements IQueryHandler<BacktestDraft> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly runs: Runs,
  ) {}

  async execute({ draft, knownAt }: BacktestDraft): Promise<BacktestResults> {
    const definition = withRevision(draft.definition);
    const rules = { definition };
    const { reference } = await this.runs.resolveRules(rules, { knownAt });
    const defined = (await this.indexes.definitions(knownAt)).map((row) => row.definition);
    catalogueOf([{ ...draft, definition }], new KnownFacts(reference), defined);
    const result = await this.runs.run({ rules, knownAt, through: () => LAST_DAY, keepStatesAt: [] });
    return resultsOf({ definition, facts: reference, ...result });
  }
}
