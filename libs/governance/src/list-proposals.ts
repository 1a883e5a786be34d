import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { describeTerms } from '@plumbline/engine';
import { EventStore, type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { IndexRecords } from '@plumbline/indexes';
import { Docket } from './docket';
import { type Opening, type ProposalTerms } from './events';
import type { Impact } from './impact';
import { attributionOf, Previews } from './previews';
import { type Comment, isEmbargoed, type Proposal, standingVotes, type Vote } from './proposal';

/** Says that a proposal exists and where it stands, and nothing of what it would change. */
export interface ProposalSummary extends Pick<
  Proposal,
  'id' | 'index' | 'status' | 'proposers' | 'quorum' | 'dueBy' | 'revision' | 'announcement'
> {
  readonly kind: ProposalTerms['kind'];
  readonly approvals: number;
  readonly rejections: number;
  readonly openedAt: string;
  readonly isEmbargoed: boolean;
}

export interface ProposalDetail extends ProposalSummary, Pick<Proposal, 'terms' | 'reason'> {
  /** What it would do, as a clause. */
  readonly decision: string;
  /** While it is open, as of now. Afterwards, as it was last recorded. */
  readonly impact: Impact;
  readonly votes: readonly (Omit<Vote, 'commandId'> & { readonly hasLapsed: boolean })[];
  readonly consultation?: Opening['consultation'] & { readonly comments: readonly Omit<Comment, 'commandId'>[] };
}

export function summaryOf(proposal: Proposal): ProposalSummary {
  const { id, index, terms, status, proposers, quorum, dueBy, revision, announcement, opened } = proposal;
  const count = (choice: string): number => standingVotes(proposal).filter((vote) => vote.choice === choice).length;
  const tally = { approvals: count('approve'), rejections: count('reject'), quorum };
  return {
    id,
    index,
    kind: terms.kind,
    status,
    ...tally,
    proposers,
    openedAt: opened.time,
    dueBy,
    revision,
    announcement,
    isEmbargoed: isEmbargoed(proposal),
  };
}

export function describeProposal(terms: ProposalTerms): string {
  return terms.kind === 'restatement' ? 'to restate its published levels' : describeTerms(terms);
}

export class ListProposals extends Query<Page<ProposalSummary>> {
  constructor(
    readonly filter: { readonly index?: string; readonly open?: boolean },
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

export class ReadProposal extends Query<ProposalDetail> {
  constructor(
    readonly id: string,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListProposals)
export class ListProposalsHandler implements IQueryHandler<ListProposals> {
  constructor(
    private readonly records: IndexRecords,
    private readonly docket: Docket,
  ) {}

  async execute({ filter, page, knownAt }: ListProposals): Promise<Page<ProposalSummary>> {
    const index = filter.index === undefined ? undefined : (await this.records.named(filter.index, knownAt)).index;
    return sliceOf(
      (await this.docket.proposals(knownAt, { index, status: filter.open ? 'open' : undefined })).map(summaryOf),
      page,
    );
  }
}

@QueryHandler(ReadProposal)
export class ReadProposalHandler implements IQueryHandler<ReadProposal> {
  constructor(
    private readonly store: EventStore,
    private readonly docket: Docket,
    private readonly previews: Previews,
  ) {}

  async execute({ id, knownAt }: ReadProposal): Promise<ProposalDetail> {
    const proposal = await this.docket.proposal(id, knownAt);
    const { index, terms, reason, status, opened, consultationCloses } = proposal;
    const impact =
      status === 'open'
        ? (await this.previews.of(await this.docket.dossier(index, knownAt), terms, attributionOf(proposal))).impact
        : await this.docket.recordedImpact(proposal);
    const standing = standingVotes(proposal);
    const votes = proposal.votes.map((vote) => {
      const { actor, time, choice, revision } = vote;
      return { actor, time, choice, reason: vote.reason, revision, hasLapsed: !standing.includes(vote) };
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
      terms,
      reason,
      decision: describeProposal(terms),
      impact,
      votes,
      consultation: opening && { ...opening, comments },
    };
  }
}
