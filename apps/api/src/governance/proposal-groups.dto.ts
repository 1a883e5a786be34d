import {
  type Ballots,
  type Choice,
  CHOICES,
  type GroupedProposal as GroupedView,
  type IndexImpact as IndexImpactView,
  type ProposalGroup as GroupView,
  type VoteOutcome as OutcomeView,
} from '@plumbline/governance';
import { Checked, ChoiceField, Field, isText } from '../http/fields';
import { Impact } from './impact.dto';
import { listOf, Proposal, ReasonRequest } from './proposals.dto';

const MOST_PROPOSALS = 1000;

const isProposalRead = ({ id, revision = 1, ...rest }: Record<string, unknown>): boolean =>
  isText(id, 100) && Number.isInteger(revision) && Number(revision) >= 1 && Object.keys(rest).length === 0;

class ProposalRead {
  @Field("The proposal's id") id!: string;
  @Field('The revision that was read. By default, the one that it has when the request arrives', { optional: true })
  revision?: number;
}

export class VotesRequest extends ReasonRequest implements Ballots {
  @ChoiceField('The vote', CHOICES) choice!: Choice;
  @Checked(
    'What to vote on, in this order',
    `a list of 1 to ${MOST_PROPOSALS} objects with an id and optionally a revision`,
    (value) =>
      Array.isArray(value) && value.length > 0 && value.length <= MOST_PROPOSALS && listOf(isProposalRead)(value),
    { type: [ProposalRead] },
  )
  proposals!: Ballots['proposals'];
}

class VoteOutcome implements OutcomeView {
  @Field("The proposal's id") id!: string;
  @Field('Whether the vote was recorded on it') isRecorded!: boolean;
  @Field('Why it was not', { optional: true }) refusal?: string;
  @Field('As it stood afterwards. Absent if there is no such proposal', { optional: true, type: Proposal })
  proposal?: Proposal;
}

export class VoteOutcomes {
  @Field('One for each proposal, in the order of the request', { type: [VoteOutcome] }) votes!: readonly VoteOutcome[];
}

class GroupedProposal extends Proposal implements GroupedView {
  @Field('What it would do, in words') decision!: string;
  @Field('Why') reason!: string;
}

class IndexImpact implements IndexImpactView {
  @Field("The index's id") index!: string;
  @Field('The open proposals whose effect is in these figures', { type: [String] }) proposals!: readonly string[];
  @Field("Whether it reads levels that would be restated, and so needs a vote after its parent's")
  isDependent!: boolean;
  @Field('For a dependent index, the levels alone', { type: Impact }) impact!: Impact;
}

export class ProposalGroup implements GroupView {
  @Field('The open proposals of one cause, by id', { type: [GroupedProposal] })
  proposals!: readonly GroupedProposal[];
  @Field('If all were approved, and the restatements that follow. Parents first', { type: [IndexImpact] })
  impacts!: readonly IndexImpact[];
}
