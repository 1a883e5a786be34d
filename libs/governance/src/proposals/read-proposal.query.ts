import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { USERS_STREAM } from '@plumbline/access';
import { EventStore } from '@plumbline/event-log';
import type { Consultation } from '../events';
import { ChangedInputs, type InputChanges } from '../impact/changed-inputs';
import type { Impact } from '../impact/impact';
import { Previews } from '../impact/previews';
import { type VersionChange, versionChanges } from './amendments';
import { type Appointment, appointmentFor } from './appointments';
import { OpenAmendments } from './open-amendments';
import { type ProposalStanding, ProposalStandings } from './proposal-standings';
import { describeProposal } from './proposal-summary';
import { attributionOf, type Comment, fateOf, type Proposal, type Vote } from './proposal.aggregate';
import { ProposalRepository } from './proposal.repository';
import { rescissionOf } from './rescissions';

export interface VoteView extends Omit<Vote, 'commandId'>, Partial<Appointment> {
  readonly hasLapsed: boolean;
  /** The member has since voted otherwise on the same revision. */
  readonly isChanged: boolean;
  /** The voter was no longer a member when the proposal was closed or, while it is open, is none now. */
  readonly hasLeft: boolean;
}

export interface ConsultationDetail extends Consultation {
  readonly comments: readonly Omit<Comment, 'commandId'>[];
  /** If it was not proposed as material: who made it so, when and why. */
  readonly madeMaterial?: { readonly actor: string; readonly time: string; readonly reason: string };
}

export interface ProposalDetail extends ProposalStanding, Pick<Proposal, 'terms' | 'reason'> {
  /** The proposal by which its outcome no longer stands. */
  readonly rescindedBy?: string;
  /** What it would do, as a clause. */
  readonly decision: string;
  /** While it is open, as of now. Afterwards, as it was last recorded. */
  readonly impact: Impact;
  readonly votes: readonly VoteView[];
  readonly consultation?: ConsultationDetail;
  /** For a change of methodology. */
  readonly changes?: readonly VersionChange[];
  /** Why a later decision keeps an open change of methodology from being approved. */
  readonly conflict?: string;
  /** For a restatement. */
  readonly inputs?: InputChanges;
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
    private readonly standings: ProposalStandings,
    private readonly previews: Previews,
    private readonly amendments: OpenAmendments,
    private readonly inputs: ChangedInputs,
  ) {}

  async execute({ id, knownAt }: ReadProposal): Promise<ProposalDetail> {
    const proposal = await this.proposals.get(id, knownAt);
    const { index, terms, reason, closed } = proposal;
    // A decision takes effect after its closing, so this is the index that the committee had before it.
    const governance = await this.proposals.stateOf(index, closed?.position ?? knownAt);
    const impact = closed
      ? await this.proposals.recordedImpact(proposal)
      : (await this.previews.of(governance, terms, attributionOf(proposal))).impact;
    return {
      ...(await this.standings.at(knownAt))(proposal),
      rescindedBy: rescissionOf(id, await this.proposals.list(knownAt, { index }))?.id,
      terms,
      reason,
      decision: describeProposal(terms),
      impact,
      votes: await this.votesOn(proposal, governance.knownAt),
      consultation: await this.consultationOn(proposal),
      changes: terms.kind === 'methodology' ? versionChanges(governance.rules, terms) : undefined,
      conflict: closed ? undefined : await this.amendments.conflictOf(governance, proposal),
      inputs: terms.kind === 'restatement' ? await this.inputs.of(governance, terms) : undefined,
    };
  }

  private async votesOn(proposal: Proposal, knownAt: number): Promise<VoteView[]> {
    const users = await this.store.wholeStream(USERS_STREAM, knownAt);
    const members = await this.standings.members(knownAt);
    return proposal.votes.map((vote) => {
      const { actor, time, choice, reason, revision } = vote;
      const fate = fateOf(vote, proposal);
      return {
        ...{ actor, time, choice, reason, revision },
        ...{ hasLapsed: fate === 'lapsed', isChanged: fate === 'changed', hasLeft: !members.includes(actor) },
        ...appointmentFor(vote, users),
      };
    });
  }

  private async consultationOn(proposal: Proposal): Promise<ConsultationDetail | undefined> {
    const consultation = await this.proposals.consultation(proposal);
    const { madeMaterial: made } = proposal;
    const comments = proposal.comments.map(({ actor, time, from, text, isConfidential, reply }) => ({
      actor,
      time,
      from,
      text,
      isConfidential,
      reply,
    }));
    const madeMaterial = made && { actor: made.actor, time: made.time, reason: made.reason };
    return consultation && { ...consultation, comments, madeMaterial };
  }
}
