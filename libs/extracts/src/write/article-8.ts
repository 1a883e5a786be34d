import { isoDate } from '@plumbline/calendar';
import { describeTerms, everyVersionOf } from '@plumbline/engine';
import {
  type Complaint,
  evolveProposal,
  fateOf,
  foldRegisters,
  MethodologyReviewed,
  type Proposal,
  ProposalClosed,
  proposalIdOf,
  type Registers,
  registersOf,
} from '@plumbline/governance/plain';
import { DayConfirmed, IndexDefined, LevelsPublished } from '@plumbline/indexes/plain';
import { compareText, counted } from '@plumbline/refusal';
import type { Figures, Period } from '../recalculate/figures';
import type { Ledger } from '../recalculate/ledger';
import type { Row, Table } from '../table';
import { INPUT_COLUMNS, Inputs } from './inputs';

/** The records that Article 8(1) of Regulation (EU) 2016/1011 lists, for one index and period. */
export class Article8 {
  readonly registers: Registers;
  private readonly proposals: readonly Proposal[];
  private readonly inputs: Inputs;
  private survey: { setAside: Row[]; disruptions: Row[]; submitters: Map<string, number> } | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly figures: Figures,
    private readonly period: Period,
  ) {
    const proposals = new Map<string, Proposal>();
    for (const event of ledger.history.events) {
      const id = proposalIdOf(event);
      if (id !== undefined) proposals.set(id, evolveProposal(proposals.get(id), event));
    }
    // An earlier decision may still bear on the period's levels, and a later one cannot.
    this.proposals = [...proposals.values()].filter(
      ({ terms, opened }) => terms.date <= period.to || opened.time.slice(0, 10) <= period.to,
    );
    this.registers = foldRegisters(ledger.streams.get(registersOf(ledger.index)) ?? []);
    this.inputs = new Inputs(ledger, figures, period);
  }

  /** (a) */
  allInputs(): Table<Iterable<Row>> {
    const { inputs } = this;
    function* rows(): Generator<Row> {
      for (const { row, isSetAside } of inputs) yield isSetAside ? row.with(-1, `not used: ${row.at(-1) ?? ''}`) : row;
    }
    return { header: INPUT_COLUMNS, rows: rows() };
  }

  /** (b) */
  methodology(): Table {
    const rules = this.ledger.history.rules();
    const defined = IndexDefined.among(this.ledger.history.events).at(-1);
    const rows = everyVersionOf(rules).map(({ definition, amendment, after, decision }): Row => {
      const version = rules.version + amendment;
      const applied = this.figures.issues.some(({ definitionVersion }) => definitionVersion === version);
      return [
        String(version),
        definition.methodology,
        decision ? isoDate(after + 1) : definition.baseDate,
        applied ? 'yes' : 'no',
        decision?.proposal ?? '',
        String(decision?.position ?? defined?.position),
        `methodology/version-${version}.json`,
      ];
    });
    return {
      header: ['version', 'methodology', 'in_force_from', 'applied_in_period', 'decision', 'position', 'file'],
      rows,
    };
  }

  /** (c) Proposals that were not approved are here too: a decision not to act is a use of judgement. So is a confirmation. */
  judgement(): Table {
    const closings = new Map(ProposalClosed.among(this.ledger.history.events).map(({ data }) => [data.id, data]));
    const rows = this.proposals.map((proposal): Row => {
      const { id, terms, status, reason, proposers, votes, opened, closed } = proposal;
      const cast = votes.map((vote) => {
        const fate = fateOf(vote, proposal);
        return `${vote.actor}: ${vote.choice}${fate === 'stands' ? '' : ` (${fate})`}, "${vote.reason}"`;
      });
      const outcome = [status, closings.get(id)?.reason].filter(Boolean).join(': ');
      return [
        id,
        terms.kind,
        terms.date,
        describe(proposal),
        reason,
        proposers.join('; '),
        cast.join('\n'),
        outcome,
        closed?.time ?? '',
        String(opened.position),
        consultationOn(proposal),
      ];
    });
    const confirmations = DayConfirmed.among(this.ledger.history.events)
      .filter(({ data }) => data.date <= this.period.to)
      .map(({ data: { date, concerns, reason }, actor, time, position }): Row => {
        return [
          '',
          'confirmation',
          date,
          concerns.join('; '),
          reason,
          actor,
          '',
          'confirmed',
          time,
          String(position),
          '',
        ];
      });
    return {
      header: [
        'proposal',
        'kind',
        'date',
        'terms',
        'reason',
        'proposed_by',
        'votes',
        'outcome',
        'closed',
        'position',
        'consultation',
      ],
      rows: [...rows, ...confirmations],
    };
  }

  /** (d) */
  setAside(): Table {
    const reasons = new Map(this.proposals.map(({ id, reason }) => [id, reason]));
    const rows = this.surveyed().setAside.map((row) => {
      const why = row.at(-1) ?? '';
      const reason = reasons.get(/^[a-z ]+ by the decision (\S+)$/.exec(why)?.[1] ?? '');
      return row.with(-1, reason ? `${why}. Reason given: ${reason}` : why);
    });
    return { header: INPUT_COLUMNS.with(-1, 'reason'), rows };
  }

  /** (e) */
  departures(): Table {
    const { events } = this.ledger.history;
    const decided = this.proposals.filter(
      ({ status, terms }) => (status === 'approved' && terms.kind !== 'rebalance') || terms.kind === 'restatement',
    );
    const rows: Row[] = [
      ...decided.map((each) => [
        each.terms.date,
        each.terms.kind,
        `${each.id} (${each.status}): ${describe(each)}. ${each.reason}`,
        each.proposers.join('; '),
        String(each.opened.position),
      ]),
      ...this.surveyed().disruptions.map(([, series = '', date = '', value = '', , , person = '', position = '']) => [
        date,
        'disruption',
        `${series}: ${value}`,
        person,
        position,
      ]),
      ...DayConfirmed.among(events)
        .filter(({ data }) => this.holds(data.date))
        .map(({ data, actor, position }) => [
          data.date,
          'confirmation',
          `${data.concerns.join('; ')}. ${data.reason}`,
          actor,
          String(position),
        ]),
      ...MethodologyReviewed.among(events).map(({ data, actor, time, position }) => [
        time.slice(0, 10),
        'review',
        data.findings,
        actor,
        String(position),
      ]),
      ...this.figures.levels.rows.flatMap(([date = '', ticker = '', , , , flags, , position = '']) =>
        flags ? [[date, 'flag', `${ticker}: ${flags}`, '', position]] : [],
      ),
    ];
    return {
      header: ['date', 'kind', 'what_happened', 'person', 'position'],
      rows: rows.sort(([a = ''], [b = '']) => compareText(a, b)),
    };
  }

  /** (f) */
  people(): Table {
    const acts = new Map(this.surveyed().submitters);
    const count = (person: string, part: string): void => {
      const key = JSON.stringify([person, part, '']);
      acts.set(key, (acts.get(key) ?? 0) + 1);
    };
    for (const { actor } of IndexDefined.among(this.ledger.history.events)) count(actor, 'defined the index');
    for (const { madeKnownBy } of this.figures.issues) {
      if (LevelsPublished.is(madeKnownBy)) count(madeKnownBy.actor, 'determined and signed off a publication');
    }
    for (const { proposers, votes, madeMaterial } of this.proposals) {
      if (madeMaterial) count(madeMaterial.actor, 'made a change material');
      for (const proposer of proposers) count(proposer, 'proposed a decision');
      for (const { actor, choice } of votes) count(actor, choice === 'recuse' ? 'stood aside from a vote' : 'voted');
    }
    const rows = [...acts]
      .sort(([a], [b]) => compareText(a, b))
      .map(([key, times]) => [...(JSON.parse(key) as string[]), String(times)]);
    return { header: ['person', 'part', 'source', 'times'], rows };
  }

  /** (g) A complaint about a day usually comes after it, so the whole register is given. */
  complaints(): Table {
    const rows = this.registers.complaints.map((complaint): Row => {
      const {
        id,
        received,
        from,
        text,
        investigator = '',
        outcome = '',
        findings = '',
        toldOn = '',
        position,
      } = complaint;
      return [
        id,
        received,
        from,
        text,
        investigator,
        outcome,
        findings,
        toldOn,
        documentNames(complaint).join('\n'),
        String(position),
      ];
    });
    return {
      header: [
        'complaint',
        'received',
        'from',
        'text',
        'investigator',
        'outcome',
        'findings',
        'told_on',
        'documents',
        'position',
      ],
      rows,
    };
  }

  /** (h) The whole register, for the same reason. */
  communications(): Table {
    const rows = this.registers.communications.map(({ at, party, channel, text, actor, position }) => [
      at,
      party,
      channel,
      text,
      actor,
      String(position),
    ]);
    return { header: ['time', 'party', 'channel', 'text', 'recorded_by', 'position'], rows };
  }

  private holds(date: string): boolean {
    return date >= this.period.from && date <= this.period.to;
  }

  /** Inputs are many, so they are gone over once for all the small tables. */
  private surveyed(): NonNullable<Article8['survey']> {
    if (this.survey) return this.survey;
    const survey = { setAside: [] as Row[], disruptions: [] as Row[], submitters: new Map<string, number>() };
    for (const { row, isSetAside } of this.inputs) {
      const [kind, , , , , source, person] = row;
      if (isSetAside) survey.setAside.push(row);
      if (kind === 'disruptions') survey.disruptions.push(row);
      const key = JSON.stringify([person, 'submitted an input', source]);
      if (kind !== 'estimate') survey.submitters.set(key, (survey.submitters.get(key) ?? 0) + 1);
    }
    return (this.survey = survey);
  }
}

function describe({ terms }: Proposal): string {
  return terms.kind === 'restatement' ? `to restate the levels from ${terms.date} on` : describeTerms(terms);
}

/** Where a complaint's documents stand in the archive, under names that any file system takes. */
export function documentNames({ id, documents }: Complaint): string[] {
  const safe = (name: string): string =>
    name
      .replace(/[^\w.-]+/g, '_')
      .replace(/\.+$/, '_')
      .slice(-80);
  return documents.map(({ name }, at) => `complaints/${safe(id)}/${at + 1}-${safe(name)}`);
}

function consultationOn({ consultationCloses, madeMaterial, comments }: Proposal): string {
  if (!consultationCloses) return '';
  const how = madeMaterial
    ? `made material by ${madeMaterial.actor} at ${madeMaterial.time}, "${madeMaterial.reason}"`
    : 'proposed as material';
  const replies = comments.filter(({ reply }) => reply !== undefined).length;
  return `${how}; until ${consultationCloses}; ${counted(comments.length, 'comment')}, ${replies} answered`;
}
