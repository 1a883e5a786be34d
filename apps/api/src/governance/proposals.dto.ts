import { fieldsOfKind, PROPOSABLE_KINDS, type ProposableKind, type ProposalField } from '@plumbline/engine';
import {
  type Choice,
  CHOICES,
  PROPOSAL_KINDS,
  PROPOSAL_STATUSES,
  type ProposalDetail as DetailView,
  type ProposalRequest as RequestView,
  type ProposalStanding,
  type ProposalSummary,
} from '@plumbline/governance';
import type { Confirmation as ConfirmationView } from '@plumbline/indexes';
import { KEY_DATE_NAMES, type KeyDateName } from '@plumbline/methodologies';
import { listed } from '@plumbline/refusal';
import {
  Checked,
  ChoiceField,
  CountField,
  DateField,
  Field,
  FlagField,
  isText,
  ReasonField,
  TextField,
} from '../http/fields';
import { PageQuery } from '../http/reads';
import { InputChanges, VersionChange } from './changes.dto';
import { Impact } from './impact.dto';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const listOf =
  (test: (item: Record<string, unknown>) => boolean) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.every((item) => isObject(item) && test(item));
const isTarget = ({ id, weight, ...rest }: Record<string, unknown>): boolean =>
  isText(id, 100) && (weight === undefined || Number.isFinite(weight)) && Object.keys(rest).length === 0;
const isRow = (row: Record<string, unknown>): boolean => Object.values(row).every((cell) => typeof cell === 'string');

function forKinds(field: ProposalField, meaning: string): string {
  return `For ${listed(PROPOSABLE_KINDS.filter((kind) => fieldsOfKind(kind).includes(field)))}: ${meaning}`;
}

export class ProposalRequest implements RequestView {
  @ChoiceField('What is proposed', PROPOSABLE_KINDS) kind!: ProposableKind;
  @ReasonField('Why') reason!: string;
  @DateField('The day that it is about. Only rescind needs none', { optional: true }) date?: string;
  @TextField(forKinds('series', 'an input'), 100, { optional: true }) series?: string;
  @TextField(forKinds('value', 'decimal text'), 64, { optional: true }) value?: string;
  @TextField(forKinds('ticker', 'one of the tickers, where the index has several'), 100, { optional: true })
  ticker?: string;
  @TextField(forKinds('id', 'the security'), 100, { optional: true }) id?: string;
  @Checked(
    forKinds('targets', 'the securities'),
    'a list of objects with an id and optionally a weight',
    listOf(isTarget),
    { optional: true, type: [Object] },
  )
  targets?: RequestView['targets'];
  @Checked(
    forKinds('events', 'rows of the corporate events layout'),
    'a list of objects whose values are text',
    listOf(isRow),
    { optional: true, type: [Object] },
  )
  events?: RequestView['events'];
  @DateField(forKinds('to', 'the new date'), { optional: true }) to?: string;
  @ChoiceField(forKinds('keyDate', 'which key date moves, if several fall on the day'), KEY_DATE_NAMES, {
    optional: true,
  })
  keyDate?: KeyDateName;
  @TextField(forKinds('until', 'the deadline, as a date or an instant'), 40, { optional: true }) until?: string;
  @Checked(forKinds('definition', 'the whole new definition'), 'an object', isObject, { optional: true, type: Object })
  definition?: object;
  @FlagField(forKinds('material', 'whether the change is material, and needs a consultation')) material?: boolean;
  @TextField(forKinds('proposal', 'the id of the proposal whose outcome is to stand no longer'), 100, {
    optional: true,
  })
  proposal?: string;
}

export class ProposalPath {
  @TextField("The proposal's id", 100) id!: string;
}

export class ProposalsQuery extends PageQuery {
  @TextField("An index's id or ticker", 100, { optional: true }) index?: string;
  @FlagField('Only those that are open') open?: boolean;
}

export class ReasonRequest {
  @ReasonField('Why') reason!: string;
}

export class VoteRequest extends ReasonRequest {
  @ChoiceField('The vote', CHOICES) choice!: Choice;
  @CountField('The revision that was read. The vote is refused if there is a newer one', 1, 1_000_000, {
    optional: true,
  })
  revision?: number;
}

export class Proposal implements ProposalStanding {
  @Field("The proposal's id") id!: string;
  @Field("The index's id") index!: string;
  @Field('What is proposed', { enum: PROPOSAL_KINDS })
  kind!: ProposalSummary['kind'];
  @Field('Where it stands', { enum: PROPOSAL_STATUSES }) status!: ProposalSummary['status'];
  @Field('Votes for it, on this revision') approvals!: number;
  @Field('Votes against it, on this revision') rejections!: number;
  @Field('How many votes either way decide it') quorum!: number;
  @Field('Whether it is open, and members have voted both ways') isSplit!: boolean;
  @Field('The members who may vote on it, and have not', { type: [String] }) yetToVote!: readonly string[];
  @Field('If too few are left to reach the quorum, the way forward', { optional: true }) deadlock?: string;
  @Field('In a read, if other open proposals have the same cause: the id of the first of them all', { optional: true })
  group?: string;
  @Field('Who may not vote on it', { type: [String] }) proposers!: readonly string[];
  @Field('When it was opened') openedAt!: string;
  @Field('After this date, the vote is overdue') dueBy!: string;
  @Field('It rises whenever what the proposal would do changes') revision!: number;
  @Field('Its latest announcement', { optional: true }) announcement?: string;
  @Field('Whether it is still kept from subscribers. Reading it is then recorded') isEmbargoed!: boolean;
}

class Vote {
  @Field('Who voted') actor!: string;
  @Field('When') time!: string;
  @Field('How', { enum: CHOICES }) choice!: Choice;
  @Field('Why') reason!: string;
  @Field('On which revision') revision!: number;
  @Field('Whether the proposal has changed since') hasLapsed!: boolean;
  @Field('Whether the member has since voted otherwise on that revision') isChanged!: boolean;
  @Field('Whether the voter left the committee before the decision') hasLeft!: boolean;
  @Field('Who gave the voter the role committee', { optional: true }) appointedBy?: string;
  @Field('When they did', { optional: true }) appointedAt?: string;
}

class Comment {
  @Field('Who recorded it') actor!: string;
  @Field('When') time!: string;
  @Field('Who made it') from!: string;
  @Field('What it says') text!: string;
  @Field('Whether it is kept from other users') isConfidential!: boolean;
  @Field("The administrator's reply", { optional: true }) reply?: string;
}

class MadeMaterial {
  @Field('Who made the change material') actor!: string;
  @Field('When') time!: string;
  @Field('Why') reason!: string;
}

class Consultation {
  @Field('When it closes') closes!: string;
  @Field('The whole history under the old version against the new', { type: Impact }) backtest!: Impact;
  @Field('In order, from 1', { type: [Comment] }) comments!: readonly Comment[];
  @Field('If it was not proposed as material', { optional: true, type: MadeMaterial }) madeMaterial?: MadeMaterial;
}

export class ProposalDetail extends Proposal implements DetailView {
  @Field('Its details, by kind', { type: Object }) terms!: DetailView['terms'];
  @Field('The proposal by which its outcome no longer stands', { optional: true }) rescindedBy?: string;
  @Field('What it would do, in words') decision!: string;
  @Field('Why') reason!: string;
  @Field('While it is open, as of now. Afterwards, as it was last recorded', { type: Impact }) impact!: Impact;
  @Field('Every vote, lapsed and changed ones too', { type: [Vote] }) votes!: readonly Vote[];
  @Field('For a material change', { optional: true, type: Consultation }) consultation?: Consultation;
  @Field('For a change of methodology, each key that differs', { optional: true, type: [VersionChange] })
  changes?: readonly VersionChange[];
  @Field('Why a later decision keeps a change of methodology from being approved', { optional: true })
  conflict?: string;
  @Field('For a restatement, the inputs that changed', { optional: true, type: InputChanges }) inputs?: InputChanges;
}

const isDecimal = (value: unknown): boolean =>
  typeof value === 'string' && /^[+-]?(\d{1,30}(\.\d{0,30})?|\.\d{1,30})(e[+-]?\d{1,3})?$/i.test(value);

export class ConfirmationRequest extends ReasonRequest {
  @DateField('The day that waits') date!: string;
  @TextField('Confirms this series, security or ticker alone', 200, { optional: true }) series?: string;
  @Checked('With `series`: its figure, which must still be the one that waits', 'decimal text', isDecimal, {
    optional: true,
  })
  value?: string;
  @CountField(
    "A dry run's position. Refuses if the day now waits on anything that it did not then",
    0,
    Number.MAX_SAFE_INTEGER,
    { optional: true },
  )
  seen?: number;
}

export class Confirmation implements ConfirmationView {
  @Field("The index's id") index!: string;
  @Field('The day') date!: string;
  @Field('What was confirmed', { type: [String] }) concerns!: readonly string[];
  @Field('Why') reason!: string;
}

export class ReviewRequest {
  @ReasonField('What the review found') findings!: string;
}

export class MethodologyReview {
  @Field("The index's id") index!: string;
  @Field('What the review found') findings!: string;
  @Field("A fresh back-test on today's facts, against what stands published", { type: Impact }) backtest!: Impact;
}
