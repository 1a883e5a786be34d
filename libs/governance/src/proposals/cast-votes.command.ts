import { Command, CommandBus, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Origin, type Progress, ReadModels } from '@plumbline/event-log';
import { invalid, quoted, Refusal } from '@plumbline/refusal';
import { CastVote } from './cast-vote.command';
import { type ProposalStanding, ProposalStandings } from './proposal-standings';
import type { Ballot } from './proposal.aggregate';
import { ProposalRepository } from './proposal.repository';

export interface Ballots extends Pick<Ballot, 'choice' | 'reason'> {
  /** Each with the revision that the voter read, if they say. */
  readonly proposals: readonly { readonly id: string; readonly revision?: number }[];
}

export interface VoteOutcome {
  readonly id: string;
  readonly isRecorded: boolean;
  /** Why it was not. */
  readonly refusal?: string;
  /** As it stood afterwards. Absent if there is no such proposal. */
  readonly proposal?: ProposalStanding;
}

/** One member's vote on several proposals. Each index has its own stream, so each vote stands or is refused alone. */
export class CastVotes extends Command<{ readonly votes: readonly VoteOutcome[] }> {
  constructor(
    readonly ballots: Ballots,
    readonly origin: Origin,
    readonly progress: Progress,
  ) {
    super();
  }
}

@CommandHandler(CastVotes)
export class CastVotesHandler implements ICommandHandler<CastVotes> {
  constructor(
    private readonly bus: CommandBus,
    private readonly models: ReadModels,
    private readonly proposals: ProposalRepository,
    private readonly standings: ProposalStandings,
  ) {}

  async execute({ ballots, origin, progress }: CastVotes): Promise<{ votes: VoteOutcome[] }> {
    const { proposals, choice, reason } = ballots;
    const repeated = proposals.find(({ id }, at) => proposals.findIndex((other) => other.id === id) < at);
    if (repeated) throw invalid(`${quoted(repeated.id)} is named twice`);
    // One of these votes may revise a later proposal, or open it. The member cannot have read that.
    const atStart = new Map((await this.proposals.list(await this.models.catchUp())).map((each) => [each.id, each]));

    const votes: VoteOutcome[] = [];
    for (const { id, revision = atStart.get(id)?.revision } of proposals) {
      if (!atStart.has(id)) {
        votes.push({ id, isRecorded: false, refusal: `there is no proposal ${quoted(id)}` });
        continue;
      }
      progress(`Voting on ${id}`);
      const refusal = await this.refusalOf(new CastVote(id, { choice, reason, revision }, origin));
      const proposal = await this.standings.afterCommand(await this.proposals.get(id));
      votes.push({ id, isRecorded: refusal === undefined, refusal, proposal });
    }
    return { votes };
  }

  private async refusalOf(vote: CastVote): Promise<string | undefined> {
    try {
      await this.bus.execute(vote);
      return undefined;
    } catch (error) {
      // An outage is no answer to keep. A retry finds the votes that were cast by their command id, and casts the rest.
      if (error instanceof Refusal && error.kind !== 'unavailable') return error.message;
      throw error;
    }
  }
}
