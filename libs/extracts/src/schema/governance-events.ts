import * as events from '@plumbline/governance/plain';
import { z } from 'zod';
import { terms } from './decisions';
import { type Described, described } from './described';
import { count, date, decimal, index, instant, object, position, text, texts, ticker } from './fields';

type Impact = events.Content['impact'];

const levelChange = object<Impact['levels'][number]>({
  date: date('The index day'),
  ticker,
  before: decimal('Absent if the day would gain a level').optional(),
  after: decimal('Absent if the day would lose its level').optional(),
  basisPoints: z.number().optional().describe('The change'),
}).meta({ id: 'LevelChange', description: 'A level that differs' });

const weightChange = {
  ticker,
  id: text('The holding'),
  before: decimal('A fraction of the index'),
  after: decimal('A fraction of the index'),
};

const impact = object<Impact>({
  through: date('The last day that was compared').optional(),
  changedLevels: count('How many levels differ'),
  restatedLevels: count('How many of those had been published'),
  firstChange: date('The first day that differs').optional(),
  largest: levelChange.optional(),
  levels: z.array(levelChange).describe('By date. A long list keeps only its two ends'),
  weightsOn: date('The close at which the weights are compared').optional(),
  weights: z.array(object<Impact['weights'][number]>(weightChange)).describe('The weights that differ'),
  targets: z
    .array(
      object<Required<Impact>['targets'][number]>({ ...weightChange, reference: date("The update's reference date") }),
    )
    .optional()
    .describe('The target weights that differ, of updates that have yet to take effect'),
  turnover: decimal('One way, as a fraction'),
  dependents: texts('The indexes that are calculated from this one'),
  stop: text('Why the index would stop').optional(),
  recommendation: object<Required<Impact>['recommendation']>({
    action: z.enum(['restate', 'decline']).describe('What the policy recommends'),
    reason: text('Why'),
  })
    .optional()
    .describe('For a restatement'),
  warnings: texts('What the voters were warned of').optional(),
  digest: text('A hash of every changed level and target'),
}).meta({ id: 'Impact', description: 'What a decision would do, from calculating with it and without' });

const proposal = { id: text("The proposal's id"), index };
const content = { terms, reason: text('Why it is proposed'), proposers: texts('None of them may vote'), impact };
const consultation = { closes: instant('When comments close'), backtest: impact };
const dueBy = date('A vote that is still open after this date is overdue');
const choice = z.enum(events.CHOICES);
const complaint = { id: text("The complaint's id"), index };

export const GOVERNANCE_SCHEMAS: readonly Described[] = [
  described(events.ProposalOpened, {
    ...proposal,
    ...content,
    quorum: position('How many like votes close it'),
    dueBy,
    consultation: object<events.Consultation>(consultation).optional().describe('For a material change'),
  }),
  described(events.ProposalRevised, { ...proposal, ...content }),
  described(events.VoteCast, {
    ...proposal,
    choice: choice.describe('The vote. The voter is the `actor`'),
    reason: text("The voter's reason"),
    revision: position('1 when opened, and one more for each `ProposalRevised` and `ConsultationOpened`'),
    replaces: choice.optional().describe("The member's earlier vote on this revision"),
  }),
  described(events.ConsultationOpened, { ...proposal, ...consultation, reason: text('Why it is material'), dueBy }),
  described(events.ProposalClosed, {
    ...proposal,
    outcome: z.enum(events.OUTCOMES).describe('How it ended'),
    voters: texts('Those whose votes made the quorum').optional(),
    reason: text('Why it was withdrawn, or lapsed').optional(),
    standingApproval: z.boolean().optional().describe('With a launch: rebalances that follow the rules need no vote'),
    impact: impact.optional(),
  }),
  described(events.CommentRecorded, {
    ...proposal,
    from: text('Who commented'),
    text: text('The comment'),
    isConfidential: z.boolean().describe('Whether it, and its reply, are to be kept from the public'),
  }),
  described(events.CommentAnswered, {
    ...proposal,
    comment: position("Which of the proposal's comments, counting from 1"),
    text: text('The reply'),
  }),
  described(events.DecisionAnnounced, {
    id: text("The announcement's id"),
    index,
    proposal: proposal.id,
    kind: text("The proposal's kind"),
    text: text('What was made public'),
    supersedes: texts('The announcements that it replaces'),
  }),
  described(events.MethodologyReviewed, { index, findings: text("The reviewer's findings"), backtest: impact }),
  described(events.ComplaintReceived, {
    ...complaint,
    from: text('The complainant'),
    text: text('The complaint'),
    received: date('When it arrived'),
  }),
  described(events.DocumentPartStaged, { ...complaint, content: text('The bytes of the part, in base64') }),
  described(events.ComplaintDocumentFiled, {
    ...complaint,
    name: text("The document's name"),
    parts: count('How many of the events just before this one, in its stream, hold it'),
  }),
  described(events.ComplaintAssigned, { ...complaint, investigator: text("The investigator's user name") }),
  described(events.ComplaintClosed, {
    ...complaint,
    outcome: z.enum(events.COMPLAINT_OUTCOMES).describe('How it ended'),
    findings: text("The investigator's findings"),
    toldOn: date('When the complainant was told'),
  }),
  described(events.CommunicationRecorded, {
    index,
    at: text('When the exchange took place, as an instant with its zone'),
    party: text('Whom it was with'),
    channel: text('How it was held'),
    text: text('What was said'),
  }),
];
