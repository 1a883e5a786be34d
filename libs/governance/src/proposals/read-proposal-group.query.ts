import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type IndexImpact, JointImpact } from '../impact/joint-impact';
import { type ProposalStanding, ProposalStandings } from './proposal-standings';
import { describeProposal } from './proposal-summary';
import { ProposalRepository } from './proposal.repository';

export interface GroupedProposal extends ProposalStanding {
  /** What it would do, as a clause. */
  readonly decision: string;
  readonly reason: string;
}

export interface ProposalGroup {
  readonly proposals: readonly GroupedProposal[];
  /** If they were all approved, and the restatements of dependent indexes after them. Parents first. */
  readonly impacts: readonly IndexImpact[];
}

/** An open proposal and the others of the same cause, with their joint impact. A closed one stands alone, with none. */
export class ReadProposalGroup extends Query<ProposalGroup> {
  constructor(
    readonly id: string,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ReadProposalGroup)
export class ReadProposalGroupHandler implements IQueryHandler<ReadProposalGroup> {
  constructor(
    private readonly proposals: ProposalRepository,
    private readonly standings: ProposalStandings,
    private readonly jointImpact: JointImpact,
  ) {}

  async execute({ id, knownAt }: ReadProposalGroup): Promise<ProposalGroup> {
    const proposal = await this.proposals.get(id, knownAt);
    const group = await this.standings.groupOf(proposal, knownAt);
    const standingOf = await this.standings.at(knownAt);
    return {
      proposals: group.map((each) => ({
        ...standingOf(each),
        decision: describeProposal(each.terms),
        reason: each.reason,
      })),
      impacts: await this.jointImpact.of(
        group.filter(({ status }) => status === 'open'),
        knownAt,
      ),
    };
  }
}
