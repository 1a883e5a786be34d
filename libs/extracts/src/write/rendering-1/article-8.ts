import { isoDate } from '@plumbline/calendar';
import { everyVersionOf } from '@plumbline/engine';
import type { LoggedEvent } from '@plumbline/event-log/plain';
import {
  foldRegisters,
  MethodologyReviewed,
  type Registers,
  registersOf,
  type Review,
} from '@plumbline/governance/plain';
import { type Confirmation, DayConfirmed, IndexDefined, LevelsPublished } from '@plumbline/indexes/plain';
import { revisionOf } from '@plumbline/methodologies';
import { compareText } from '@plumbline/refusal';
import type { Figures, Period } from '../../recalculate/figures';
import type { Ledger } from '../../recalculate/ledger';
import { csvOf } from '../../table';
import { definitionName, documentNames } from '../documents';
import { type Entry, type TableName, tableOf } from './columns';
import { InputSurvey } from './input-survey';
import { Inputs } from './inputs';
import {
  commentEntries,
  confirmationEntry,
  earlierEntry,
  impactEntries,
  type ListedProposal,
  proposalEntry,
  termsOf,
  voteEntries,
} from './judgement';
import { type LevelEntry, levelsOf } from './levels';
import { Members } from './members';
import { type ProposalRecord, Proposals, whyListed } from './proposals';
import { reconciliationsIn } from './reconciliations';
import { counted, sentence } from './words';

export type Tables = { readonly [Name in Exclude<TableName, '8-1-a-inputs.csv'>]: readonly Entry<Name>[] };

/** These kinds of decision are spent once their day is published. */
const SPENT: readonly string[] = ['rebalance', 'restatement', 'rescind', 'delay', 'postpone'];

/** The records that Article 8(1) of Regulation (EU) 2016/1011 lists, for one index and period. */
export class Article8 {
  readonly levels: readonly LevelEntry[];
  /** Every one that the index has had, of any date. */
  readonly allProposals: readonly ProposalRecord[];
  /** Those that were not approved are here too: a decision not to act is a use of judgement. */
  readonly proposals: readonly ListedProposal[];
  readonly confirmations: readonly LoggedEvent<Confirmation>[];
  /** Those whose back-test covers any of the period, after the last one before it. */
  readonly reviews: readonly LoggedEvent<Review>[];
  readonly members: Members;
  readonly survey = new InputSurvey();
  /** The file `8-1-a-inputs.csv`, whose rows are too many to keep. */
  readonly inputs: Buffer;
  readonly tables: Tables;

  constructor(
    readonly ledger: Ledger,
    readonly figures: Figures,
    readonly period: Period,
  ) {
    const { history, streams } = ledger;
    const all = new Proposals(history);
    const { entries, restatedBy } = levelsOf(history, figures.issues, period, all);
    this.levels = entries;
    this.allProposals = all.all;
    this.proposals = all.all.flatMap((proposal) => {
      const why = whyListed(proposal, period, restatedBy);
      return why ? { ...proposal, why, rescindedBy: all.rescissionOf(proposal.id)?.id } : [];
    });
    this.confirmations = DayConfirmed.among(history.events).filter(({ data }) => this.holds(data.date));
    this.reviews = MethodologyReviewed.among(history.events).filter(
      (_, at, reviews) => (reviews[at + 1]?.time ?? period.from) >= period.from,
    );
    this.members = new Members(history.events, streams);
    this.inputs = csvOf(tableOf('8-1-a-inputs.csv', this.survey.entriesOf(new Inputs(ledger, figures, all, period))));

    const isListed = new Set(this.proposals.map(({ id }) => id));
    const earlier = all.all.filter(
      ({ id, status, terms: { kind, date } }) =>
        status === 'approved' &&
        date < period.from &&
        !SPENT.includes(kind) &&
        !isListed.has(id) &&
        !all.rescissionOf(id),
    );
    const voters = new Set(this.proposals.flatMap(({ votes }) => votes.map(({ actor }) => actor)));
    const registers = foldRegisters(streams.get(registersOf(ledger.index)) ?? []);
    this.tables = {
      'levels.csv': entries,
      '8-1-b-methodology.csv': this.methodology(),
      '8-1-c-judgement.csv': [...this.proposals.map(proposalEntry), ...this.confirmations.map(confirmationEntry)],
      '8-1-c-votes.csv': this.proposals.flatMap((proposal) => voteEntries(proposal, this.members)),
      '8-1-c-impact.csv': this.proposals.flatMap(impactEntries),
      '8-1-c-comments.csv': this.proposals.flatMap(commentEntries),
      '8-1-c-earlier-decisions.csv': earlier.map(earlierEntry),
      '8-1-d-set-aside.csv': this.survey.setAside,
      '8-1-e-departures.csv': this.departures(),
      '8-1-f-people.csv': this.people(),
      '8-1-f-members.csv': this.members.entriesOf(voters),
      '8-1-g-complaints.csv': complaintsIn(registers),
      '8-1-h-communications.csv': communicationsIn(registers),
      'reconciliations.csv': reconciliationsIn(registers, period),
    };
  }

  private methodology(): Entry<'8-1-b-methodology.csv'>[] {
    const rules = this.ledger.history.rules();
    const defined = IndexDefined.among(this.ledger.history.events).at(-1);
    return everyVersionOf(rules).map(({ definition, amendment, after, decision }) => {
      const version = rules.version + amendment;
      return {
        version,
        methodology: definition.methodology,
        in_force_from: decision ? isoDate(after + 1) : definition.baseDate,
        applied_in_period: this.levels.some((level) => level.version === version) ? 'yes' : 'no',
        decision: decision?.proposal,
        position: decision?.position ?? defined?.position,
        file: definitionName(version),
        revision: revisionOf(definition),
      };
    });
  }

  private departures(): Entry<'8-1-e-departures.csv'>[] {
    const decided = this.proposals.filter(
      ({ status, terms }) => (status === 'approved' && terms.kind !== 'rebalance') || terms.kind === 'restatement',
    );
    return [
      ...decided.map((each) => ({
        date: each.terms.date,
        kind: each.terms.kind,
        what_happened: `${each.id} (${each.status}): ${termsOf(each)}. ${each.reason}`,
        person: each.proposers.join('; '),
        position: each.opened.position,
      })),
      ...this.survey.disruptions
        .filter(({ date }) => this.holds(date))
        .map(({ name, date, value, receipt }) => ({
          ...{ date, kind: 'disruption', what_happened: `${name}: ${value}` },
          ...{ person: receipt?.submittedBy, position: receipt?.position },
        })),
      ...this.confirmations.map(({ data: { date, concerns, reason }, actor, position }) => ({
        ...{ date, kind: 'confirmation', person: actor, position },
        what_happened: `${sentence(concerns.join('; '))} ${reason}`,
      })),
      ...this.reviews.map(({ data, actor, time, position }) => ({
        ...{ date: time.slice(0, 10), kind: 'review', what_happened: reviewOf(data) },
        ...{ person: actor, position },
      })),
      ...this.levels
        .filter(({ flags }) => flags)
        .map(({ date, ticker, flags, position }) => ({
          date,
          kind: 'flag',
          what_happened: `${ticker}: ${flags}`,
          position,
        })),
    ].sort((a, b) => compareText(a.date, b.date));
  }

  private people(): Entry<'8-1-f-people.csv'>[] {
    const acts = new Map<string, { person: string; part: string; source: string; times: number }>();
    const count = (person: string, part: string, source: string = '', times: number = 1): void => {
      const key = JSON.stringify([person, part, source]);
      acts.set(key, { person, part, source, times: (acts.get(key)?.times ?? 0) + times });
    };
    for (const { kind, submittedBy, source, count: inputs } of this.survey.deliveries)
      if (kind !== 'estimate') count(submittedBy, 'submitted an input', source, inputs);
    for (const { actor } of IndexDefined.among(this.ledger.history.events)) count(actor, 'defined the index');
    for (const { madeKnownBy } of this.figures.issues)
      if (LevelsPublished.is(madeKnownBy)) count(madeKnownBy.actor, 'determined and signed off a publication');
    for (const { actor } of this.confirmations) count(actor, 'confirmed a day');
    for (const { actor } of this.reviews) count(actor, 'reviewed the methodology');
    for (const { proposers, votes, madeMaterial } of this.proposals) {
      if (madeMaterial) count(madeMaterial.actor, 'made a change material');
      for (const proposer of proposers) count(proposer, 'proposed a decision');
      for (const { actor, choice } of votes) count(actor, choice === 'recuse' ? 'stood aside from a vote' : 'voted');
    }
    return [...acts].sort(([a], [b]) => compareText(a, b)).map(([, entry]) => entry);
  }

  private holds(date: string): boolean {
    return date >= this.period.from && date <= this.period.to;
  }
}

function reviewOf({ findings, backtest: { changedLevels, largest } }: Review): string {
  const most = largest?.basisPoints === undefined ? '' : `, by ${Math.abs(largest.basisPoints)} bp at most`;
  return `${sentence(findings)} A fresh back-test differed in ${counted(changedLevels, 'level')}${most}.`;
}

/** A complaint about a day usually comes after it, so the whole register is given. */
function complaintsIn({ complaints }: Registers): Entry<'8-1-g-complaints.csv'>[] {
  return complaints.map((complaint) => {
    const { id, received, from, text, investigator, outcome, findings, toldOn, position } = complaint;
    return {
      ...{ complaint: id, received, from, text, investigator, outcome, findings, told_on: toldOn, position },
      documents: documentNames(complaint).join('\n'),
    };
  });
}

function communicationsIn({ communications }: Registers): Entry<'8-1-h-communications.csv'>[] {
  return communications.map(({ at, party, channel, text, actor, position }) => ({
    ...{ time: at, party, channel, text },
    ...{ recorded_by: actor, position },
  }));
}
