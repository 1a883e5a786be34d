import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { IndexRepository } from '@plumbline/indexes';
import { type ProposalStanding, ProposalStandings } from './proposal-standings';
import { ProposalRepository } from './proposal.repository';

export class ListProposals extends Query<Page<ProposalStanding>> {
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
    private readonly standings: ProposalStandings,
  ) {}

  async execute({ filter, page, knownAt }: ListProposals): Promise<Page<ProposalStanding>> {
    const index = filter.index === undefined ? undefined : (await this.indexes.named(filter.index, knownAt)).index;
    const proposals = await this.proposals.list(knownAt, { index, status: filter.open ? 'open' : undefined });
    return sliceOf(proposals.map(await this.standings.at(knownAt)), page);
  }
}
