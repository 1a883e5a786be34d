import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Day } from '@plumbline/calendar';
import { CONFIRMED_FLAG, flagsOf } from '@plumbline/engine';
import { EventStore } from '@plumbline/event-log';
import { FileImported } from '@plumbline/market-data';
import type { Flag, Focus, TraceEntry } from '@plumbline/methodologies';
import { OfficialStates } from '../calculation/official-states';
import { indexOf, LevelsPublished, LevelsRestated, type LevelStatus } from '../events';
import { IndexRepository } from '../read-model/index.repository';
import { SecurityExplainer, type SecurityExplanation } from './security-explainer';

/** Where an input came from: the event at `position`. */
export interface Provenance {
  readonly position: number;
  readonly source: string;
  readonly actor: string;
  readonly time: string;
  readonly file?: string;
  readonly reason?: string;
}

export interface Explanation {
  readonly date: string;
  readonly ticker: string;
  readonly level: string;
  readonly status: LevelStatus;
  readonly index: string;
  readonly name: string;
  readonly methodology: string;
  readonly definitionVersion: number;
  readonly engineVersion: number;
  readonly inputsAt: number;
  readonly publication: { readonly position: number; readonly actor: string; readonly time: string };
  readonly flags: readonly Pick<Flag, 'name' | 'note'>[];
  /** In the order of the calculation. */
  readonly trace: readonly TraceEntry[];
  /** With a security in focus; the trace is then cut down to that security's rows. */
  readonly security?: SecurityExplanation;
  /** One for each position that the trace names. */
  readonly sources: readonly Provenance[];
}

/** A confirmation is no part of the calculation, so the trace does not have it. */
const CONFIRMED = {
  name: CONFIRMED_FLAG,
  note: 'A check held this day, and an operator confirmed it. The audit trail has the figures and the reason.',
};

export class ExplainLevel extends Query<Explanation> {
  constructor(
    readonly focus: Focus,
    readonly day: Day,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ExplainLevel)
export class ExplainLevelHandler implements IQueryHandler<ExplainLevel> {
  constructor(
    private readonly store: EventStore,
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly securities: SecurityExplainer,
  ) {}

  async execute({ focus: asked, day, knownAt }: ExplainLevel): Promise<Explanation> {
    const named = await this.indexes.tickerFor(asked.ticker, knownAt);
    const { level: published, publication } = await this.indexes.published(named, day, knownAt);
    const focus = {
      ticker: named,
      id: asked.id && (await this.securities.idFor(asked.id, publication.index, day, knownAt)),
    };
    const { index, definitionVersion, engineVersion, inputsAt, position, actor, time } = publication;
    const { definition } = await this.indexes.definitionVersion(index, definitionVersion);
    const { name, methodology } = definition;
    const { traced: { entries = [], flags = [] } = {}, states } = await this.states.through(publication, day, focus);
    const [{ id }, after] = [focus, states.at(-1)];
    const security =
      id !== undefined && after
        ? await this.securities.explain(definition, after, { ...focus, id }, knownAt)
        : undefined;
    const trace = id === undefined ? entries : rowsAbout(id, entries);
    const cited = [...trace, ...(security?.reviews.flatMap(({ rules }) => rules) ?? [])];
    const { date, ticker, level, status } = published;
    return {
      ...{ date, ticker, level, status, index, name, methodology, definitionVersion, engineVersion, inputsAt },
      publication: { position, actor, time },
      flags: [
        ...flagsOf(ticker, flags).map(({ name, note }) => ({ name, note })),
        ...(published.flags.split(';').includes(CONFIRMED_FLAG) ? [CONFIRMED] : []),
      ],
      trace,
      security,
      sources: await Promise.all(positionsIn(cited).map((each) => this.provenance(each))),
    };
  }

  private async provenance(position: number): Promise<Provenance> {
    const event = await this.store.at(position);
    if (!event) throw new RangeError(`A trace names position ${position}, which the log does not hold`);
    const { actor, time } = event;
    if (!FileImported.is(event) && !LevelsPublished.is(event) && !LevelsRestated.is(event)) {
      // Only the committee's decisions supply anything else, and they are traced to their proposals.
      const { id, reason } = event.data as { id: string; reason: string };
      return { position, source: `the committee's decision ${id}`, actor, time, reason };
    }
    if (!FileImported.is(event)) return { position, source: `the index ${indexOf(event.stream) ?? ''}`, actor, time };
    const { source, file, reason } = event.data;
    return { position, source, actor, time, file, reason };
  }
}

function positionsIn(entries: readonly TraceEntry[]): number[] {
  const positions = entries.flatMap((entry) => {
    if (entry.kind !== 'table') return 'position' in entry ? [entry.position ?? 0] : [];
    const column = entry.columns.indexOf('position');
    return entry.rows.map((row) => Number(row[column] ?? 0));
  });
  return [...new Set(positions)].filter((position) => position > 0).sort((a, b) => a - b);
}

function rowsAbout(id: string, entries: readonly TraceEntry[]): TraceEntry[] {
  return entries.flatMap((entry) => {
    if (entry.kind !== 'table') return [];
    const rows = entry.rows.filter((row) => row[entry.columns.indexOf('id')] === id);
    return rows.length > 0 ? [{ ...entry, rows }] : [];
  });
}
