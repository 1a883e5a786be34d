import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { IndexRepository } from '@plumbline/indexes';
import { type ProposalSummary, summaryOf } from './proposal-summary';
import { ProposalRepository } from './proposal.repository';

export class ListProposals extends Query<Page<ProposalSummary>> {
  constructor(
    readonly filter: { readonly index?: string; readonly open?: boolean },
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListProposals)
export class ListProposalsHandler implements IQueryHandler<ListProposals> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly proposals: ProposalRepository,
  ) {}

  async execute({ filter, page, knownAt }: ListProposals): Promise<Page<ProposalSummary>> {
    const index = filter.index === undefined ? undefined : (await this.indexes.named(filter.index, knownAt)).index;
    return sliceOf(
      (await this.proposals.list(knownAt, { index, status: filter.open ? 'open' : undefined })).map(summaryOf),
      page,
    );
  }
}
