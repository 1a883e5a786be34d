import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Day, FIRST_DAY, isoDate, toDay } from '@plumbline/calendar';
import { type IndexRules, type IndexState, weightsAt } from '@plumbline/engine';
import { EventStore, type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { describeProposal, type InputChanges, ProposalClosed, ProposalRepository } from '@plumbline/governance';
import { IndexRepository, OfficialStates, publishedLevels, type RestatementRow, Scenarios } from '@plumbline/indexes';
import { toPlaces, WEIGHT_PLACES } from '@plumbline/methodologies';
import { listed, Refusal } from '@plumbline/refusal';
import { attribute, type Cause, type Share, type Step } from './attribution';
import { CorrectedInputs, nearest, type SomeInputs } from './corrected-inputs';

/** One cause's part in one level or weight that differs. */
export interface Difference extends Omit<Share, 'key'>, Partial<SomeInputs> {
  readonly date: string;
  readonly ticker: string;
  /** The holding, for a weight. */
  readonly id?: string;
  /** The decision that changed it, and who voted for that. Absent for a level that is new. */
  readonly proposal?: string;
  readonly approvedBy?: readonly string[];
}

export class Diff extends Query<Page<Difference>> {
  constructor(
    readonly ticker: string,
    readonly since: number,
    /** The close at which weights are compared. By default, the last that both moments have. */
    readonly weightsOn: Day | undefined,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

interface Figures {
  readonly levels: ReadonlyMap<string, string>;
  readonly weights: ReadonlyMap<string, string>;
}

/** The figures after one more cause, and the decision that took it in. */
interface Outcome extends Cause, Figures, Required<Pick<Difference, 'proposal' | 'approvedBy'>> {
  readonly inputs: InputChanges;
}

/** What one comparison is of. */
interface Subject {
  readonly index: string;
  readonly ticker: string;
  readonly close: Day | undefined;
}

/** Published levels change only by restatement, so the difference is the sum of those between the two moments. */
@QueryHandler(Diff)
export class DiffHandler implements IQueryHandler<Diff> {
  constructor(
    private readonly store: EventStore,
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly scenarios: Scenarios,
    private readonly proposals: ProposalRepository,
    private readonly inputs: CorrectedInputs,
  ) {}

  async execute({ ticker: name, since, weightsOn, page, knownAt }: Diff): Promise<Page<Difference>> {
    const ticker = await this.indexes.tickerFor(name, knownAt);
    if (since > knownAt)
      throw new Refusal('invalid', `the first moment, position ${since}, is later than the second, ${knownAt}`);
    const { index } = await this.indexes.requireOwner(ticker, knownAt);
    const [then, now] = [await this.levelsAt(index, ticker, since), await this.levelsAt(index, ticker, knownAt)];
    const lastShared = [...then.keys()].findLast((date) => now.has(date));
    const close = weightsOn ?? (lastShared === undefined ? undefined : toDay(lastShared));
    if (weightsOn !== undefined)
      for (const moment of [since, knownAt]) await this.indexes.published(ticker, weightsOn, moment);

    const subject = { index, ticker, close };
    const start = await this.figuresAt(subject, since);
    const steps: Outcome[] = [];
    for (const row of await this.indexes.restatementsBetween(since, knownAt)) {
      if (row.index === index) steps.push(...(await this.stepsOf(row, subject)));
    }
    const levelSteps = steps.map((step): Step => ({
      ...step,
      values: new Map([...step.levels].filter(([date]) => then.has(date))),
    }));
    const levels = attribute(
      start.levels,
      levelSteps,
      (value, before) => (Number(value) / Number(before) - 1) * 10_000,
    );
    const weights = attribute(
      start.weights,
      steps.map((step) => ({ ...step, values: step.weights })),
      (value = '0', before = '0') => (Number(value) - Number(before)) * 10_000,
    );
    const added = [...now]
      .filter(([date]) => !then.has(date))
      .map(([date, { level, position }]) => ({
        date,
        ticker,
        after: level,
        position,
        cause: 'Published between the two moments.',
      }));
    const rowOf = (date: string, share: Omit<Share, 'key'>): Difference => {
      const { proposal, approvedBy, inputs } = steps.find(({ position }) => position === share.position) ?? {};
      return { date, ticker, ...share, proposal, approvedBy, ...(inputs && nearest(inputs, date)) };
    };
    return sliceOf(
      [
        ...levels.map(({ key, ...share }) => rowOf(key, share)),
        ...added,
        ...weights.map(({ key, ...share }) => ({ ...rowOf(isoDate(close ?? NaN), share), id: key })),
      ],
      page,
    );
  }

  /** A restatement that took in several facts is calculated again with one more of them at a time, in their order. */
  private async stepsOf({ position, restatement }: RestatementRow, subject: Subject): Promise<Outcome[]> {
    const { index, close } = subject;
    const proposal = await this.proposals.get(restatement.proposal, position);
    const { id, terms, reason, opened, closed } = proposal;
    const closing = closed && (await this.store.at(closed.position));
    const approvedBy = (closing && ProposalClosed.is(closing) ? closing.data.voters : undefined) ?? [];
    const approval = { proposal: id, approvedBy };
    const end = await this.figuresAt(subject, position);
    if (terms.kind !== 'restatement') {
      const cause = `The decision ${id} (${terms.kind}) ${describeProposal(terms)}, approved by ${listed(approvedBy)}. Reason: ${reason}`;
      const inputs = await this.inputs.ofDecision(proposal, position);
      return [{ position: opened.position, cause, inputs, ...approval, ...end }];
    }

    const from = toDay(restatement.from);
    const replacing = await this.indexes.publicationsFrom(index, from, position - 1);
    const staged = await this.indexes.publicationsFrom(index, from, position);
    const before = await this.figuresAt(subject, position - 1);
    const steps: Outcome[] = [];
    for (const [at, cause] of terms.causes.entries()) {
      const event = await this.store.at(cause);
      const about = {
        position: cause,
        cause: `${withFullStop(event ? this.store.describe(event).sentence : '')} Restated by ${id}.`,
        inputs: await this.inputs.ofFacts(index, [cause], position),
        ...approval,
      };
      const later = terms.causes.slice(at + 1);
      if (later.length === 0 || !staged[0]) {
        steps.push({ ...about, ...end });
        continue;
      }
      const rules = await this.indexes.rulesOf(staged[0]);
      const withheld = [...new Set([...staged.flatMap(({ without }) => without), ...later])];
      const { days, state } = await this.scenarios.run({
        rules,
        knownAt: staged[0].inputsAt,
        replacing,
        withheld,
        stateOn: close,
      });
      const own = publishedLevels(days).filter(({ ticker }) => ticker === subject.ticker);
      steps.push({
        ...about,
        levels: new Map([...before.levels, ...own.map(({ date, level }) => [date, level] as const)]),
        weights: state && state.day === close ? weightsOf(rules, state, subject.ticker) : before.weights,
      });
    }
    return steps;
  }

  private async levelsAt(
    index: string,
    ticker: string,
    knownAt: number,
  ): Promise<Map<string, { level: string; position: number }>> {
    const rows = await this.indexes.levelsIn(await this.indexes.publicationsFrom(index, FIRST_DAY, knownAt));
    return new Map(rows.filter((row) => row.ticker === ticker).map((row) => [row.date, row]));
  }

  private async figuresAt({ index, ticker, close }: Subject, knownAt: number): Promise<Figures> {
    const levels = new Map(
      [...(await this.levelsAt(index, ticker, knownAt))].map(([date, { level }]) => [date, level]),
    );
    if (close === undefined || !levels.has(isoDate(close))) return { levels, weights: new Map() };
    const publication = await this.indexes.publicationFor(index, close, knownAt);
    const state = (await this.states.through(publication, close)).states.at(-1);
    return { levels, weights: state ? weightsOf(await this.indexes.rulesOf(publication), state, ticker) : new Map() };
  }
}

/** An event's sentence may end with a person's reason, as they typed it. */
function withFullStop(sentence: string): string {
  return sentence.trimEnd().replace(/(?<![.!?…])$/, '.');
}

function weightsOf(rules: IndexRules, state: IndexState, ticker: string): Map<string, string> {
  return new Map(weightsAt(rules, state, ticker).map(({ id, weight }) => [id, toPlaces(weight, WEIGHT_PLACES)]));
}
