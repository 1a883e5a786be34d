import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { FIRST_DAY, isoDate } from '@plumbline/calendar';
import { describeTerms, versionsOf, weightsAt } from '@plumbline/engine';
import { EventStore } from '@plumbline/event-log';
import { ProposalRepository } from '@plumbline/governance';
import { DayConfirmed, IndexRepository, OfficialStates, Runs, type StoredIndexRules } from '@plumbline/indexes';
import { FactStore } from '@plumbline/market-data';
import { CASH, dailySeriesOf, type Definition, toPlaces, WEIGHT_PLACES } from '@plumbline/methodologies';
import { compareText } from '@plumbline/refusal';

export const MARK_KINDS = ['launch', 'restatement', 'override', 'disruption', 'methodology', 'confirmation'] as const;

export interface Mark {
  readonly date: string;
  readonly kind: (typeof MARK_KINDS)[number];
  readonly text: string;
  readonly position: number;
  readonly proposal?: string;
}

export interface Timeline {
  readonly marks: readonly Mark[];
  readonly versions: readonly { readonly version: number; readonly from: string; readonly definition: Definition }[];
  /** The closes at which the weights are sampled. */
  readonly dates: readonly string[];
  /** The largest holdings of the last close, each with a weight for each date. */
  readonly holdings: readonly { readonly id: string; readonly weights: readonly string[] }[];
}

/** What has happened to a ticker, up to its last published day. Later decisions may be under embargo, and are left out. */
export class ReadTimeline extends Query<Timeline> {
  constructor(
    readonly ticker: string,
    readonly knownAt: number,
  ) {
    super();
  }
}

const MOST_CLOSES = 120;
const MOST_HOLDINGS = 6;

@QueryHandler(ReadTimeline)
export class ReadTimelineHandler implements IQueryHandler<ReadTimeline> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly runs: Runs,
    private readonly facts: FactStore,
    private readonly proposals: ProposalRepository,
    private readonly store: EventStore,
  ) {}

  async execute({ ticker: name, knownAt }: ReadTimeline): Promise<Timeline> {
    const ticker = await this.indexes.tickerFor(name, knownAt);
    const { index } = await this.indexes.named(ticker, knownAt);
    const rules = await this.indexes.rules(index, knownAt);
    const publications = await this.indexes.publicationsFrom(index, FIRST_DAY, knownAt);
    const [first, last] = [rules.definition.baseDate, publications.at(-1)?.to ?? ''];
    const versions = versionsOf(rules)
      .map(({ definition, amendment, after }) => ({
        version: rules.version + amendment,
        from: amendment === 0 ? first : isoDate(after + 1),
        definition,
      }))
      .filter(({ from }, at) => at === 0 || from <= last);

    const step = Math.ceil(publications.length / MOST_CLOSES);
    const sampled = publications.filter((_, at) => (publications.length - 1 - at) % step === 0);
    const closes: Map<string, number>[] = [];
    for (const { publication } of sampled) {
      const state = await this.states.after(publication);
      closes.push(new Map((state ? weightsAt(rules, state, ticker) : []).map(({ id, weight }) => [id, weight])));
    }
    const largest = [...(closes.findLast(({ size }) => size > 0) ?? [])]
      .filter(([id]) => id !== CASH)
      .sort(([, a], [, b]) => b - a);
    return {
      marks: (await this.marksOf(rules, knownAt))
        .filter(({ date }) => date >= first && date <= last)
        .sort((a, b) => compareText(a.date, b.date)),
      versions,
      dates: sampled.map(({ to }) => to),
      holdings: largest
        .slice(0, MOST_HOLDINGS)
        .map(([id]) => ({ id, weights: closes.map((close) => toPlaces(close.get(id) ?? 0, WEIGHT_PLACES)) })),
    };
  }

  private async marksOf(rules: StoredIndexRules, knownAt: number): Promise<Mark[]> {
    const approved = await this.proposals.list(knownAt, { index: rules.definition.id, status: 'approved' });
    const decided = approved.flatMap(({ id, terms, reason, opened: { position } }): Mark[] => {
      const mark = { date: terms.date, position, proposal: id };
      if (terms.kind === 'restatement') return [{ ...mark, kind: terms.kind, text: reason }];
      const kind = terms.kind === 'launch' || terms.kind === 'methodology' ? terms.kind : 'override';
      return terms.kind === 'rebalance' ? [] : [{ ...mark, kind, text: `Decided ${describeTerms(terms)}.` }];
    });
    const { resolved } = await this.runs.resolveRules(rules, { knownAt });
    const series = resolved.periods.flatMap(({ inputs }) => dailySeriesOf(inputs));
    const disruptions = (await this.facts.inForce('disruptions', { knownAt }, series)).map(
      ({ fields, position }): Mark => {
        const { date = '', series: name = '', kind = '', reason = 'no reason given' } = fields;
        return { date, kind: 'disruption', text: `${name}, ${kind}: ${reason}`, position };
      },
    );
    return [...decided, ...disruptions, ...(await this.confirmationsOf(rules.definition.id, knownAt))];
  }

  private async confirmationsOf(index: string, knownAt: number): Promise<Mark[]> {
    const { confirmations } = await this.indexes.stream(index);
    const marks: Mark[] = [];
    for (const { position } of confirmations.filter((each) => each.position <= knownAt)) {
      const event = await this.store.at(position);
      if (!event || !DayConfirmed.is(event)) continue;
      const { date, concerns, reason } = event.data;
      marks.push({ date, kind: 'confirmation', text: `Confirmed ${concerns.join('; ')}. ${reason}`, position });
    }
    return marks;
  }
}
