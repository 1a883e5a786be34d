import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { EventStore } from '@plumbline/event-log';
import type { Opening } from '../events';
import type { Impact } from '../impact/impact';
import { Previews } from '../impact/previews';
import { describeProposal, type ProposalSummary, summaryOf } from './proposal-summary';
import { attributionOf, type Comment, currentVotes, type Proposal, type Vote } from './proposal.aggregate';
import { ProposalRepository } from './proposal.repository';
import { rescissionOf } from './rescissions';

export interface ProposalDetail extends ProposalSummary, Pick<Proposal, 'terms' | 'reason'> {
  /** The proposal by which its outcome no longer stands. */
  readonly rescindedBy?: string;
  /** What it would do, as a clause. */
  readonly decision: string;
  /** While it is open, as of now. Afterwards, as it was last recorded. */
  readonly impact: Impact;
  readonly votes: readonly (Omit<Vote, 'commandId'> & { readonly hasLapsed: boolean })[];
  readonly consultation?: Opening['consultation'] & { readonly comments: readonly Omit<Comment, 'commandId'>[] };
}

export class ReadProposal extends Query<ProposalDetail> {
  constructor(
    readonly id: string,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ReadProposal)
export class ReadProposalHandler implements IQueryHandler<ReadProposal> {
  constructor(
    private readonly store: EventStore,
    private readonly proposals: ProposalRepository,
    private readonly previews: Previews,
  ) {}

  async execute({ id, knownAt }: ReadProposal): Promise<ProposalDetail> {
    const proposal = await this.proposals.get(id, knownAt);
    const { index, terms, reason, status, opened, consultationCloses } = proposal;
    const impact =
      status === 'open'
        ? (await this.previews.of(await this.proposals.stateOf(index, knownAt), terms, attributionOf(proposal))).impact
        : await this.proposals.recordedImpact(proposal);
    const current = currentVotes(proposal);
    const votes = proposal.votes.map((vote) => {
      const { actor, time, choice, revision } = vote;
      return { actor, time, choice, reason: vote.reason, revision, hasLapsed: !current.includes(vote) };
    });
    const opening = consultationCloses
      ? ((await this.store.at(opened.position))?.data as Opening).consultation
      : undefined;
    const comments = proposal.comments.map(({ actor, time, from, text, isConfidential, reply }) => ({
      actor,
      time,
      from,
      text,
      isConfidential,
      reply,
    }));
    return {
      ...summaryOf(proposal),
      rescindedBy: rescissionOf(id, await this.proposals.list(knownAt, { index }))?.id,
      terms,
      reason,
      decision: describeProposal(terms),
      impact,
      votes,
      consultation: opening && { ...opening, comments },
    };
  }
}
