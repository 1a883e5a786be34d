import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { toDay } from '@plumbline/calendar';
import { type Statement, statementOf } from '@plumbline/extracts';
import { Embargo } from '@plumbline/governance';
import { IndexRepository } from '@plumbline/indexes';

export class ReadStatement extends Query<Statement> {
  constructor(
    readonly name: string,
    /** The only indexes that the reader may see, or undefined for all. */
    readonly entitled: readonly string[] | undefined,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ReadStatement)
export class ReadStatementHandler implements IQueryHandler<ReadStatement> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly embargo: Embargo,
  ) {}

  async execute({ name, entitled, knownAt }: ReadStatement): Promise<Statement> {
    const index = await this.indexes.entitledIndex(name, entitled, knownAt);
    const rules = await this.indexes.rules(index, knownAt);
    const date = (await this.indexes.lastPublication(index, knownAt))?.to ?? rules.definition.baseDate;
    // A statement is public, so it says nothing of a decision that is neither announced nor in force.
    const disclosed = await this.embargo.disclosed(index, knownAt);
    return statementOf(disclosed.rulesOn(toDay(date), rules), toDay(date));
  }
}
