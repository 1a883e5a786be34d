import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Day, isoDate, LAST_DAY, toDay } from '@plumbline/calendar';
import { decisionsOf, type Needs, needsOf, NO_FACTS } from '@plumbline/engine';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { IndexRepository, OfficialStates, type PublicationRow, Runs, type StoredIndexRules } from '@plumbline/indexes';
import { FactStore, ImportReach, isSeenBy, kindsReadBy, SeriesStore, type View } from '@plumbline/market-data';
import { decimalText } from '@plumbline/methodologies';
import { quoted, Refusal } from '@plumbline/refusal';

/** One day's value of a series or of a parent index, or all that one import made known. */
export type Input = { readonly series: string; readonly day: Day } | { readonly position: number };

export const USES = ['read', 'pinned'] as const;

export interface Use {
  readonly date: string;
  readonly ticker: string;
  readonly level: string;
  /** `read`: that day's formula names the value. `pinned`: the level was determined from facts that held it. */
  readonly how: (typeof USES)[number];
  /** The version that it used. */
  readonly value?: string;
  readonly inputPosition: number;
  readonly position: number;
  /** The restatement that has replaced the level since. */
  readonly replacedAt?: number;
}

export class ListUses extends Query<Page<Use>> {
  constructor(
    readonly input: Input,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

interface Version {
  readonly from: Day;
  readonly inputPosition: number;
  readonly value?: string;
}

/** A lagged or carried value is read days after its date, so days are traced until none has read it for this long. */
const DAYS_TRACED = 7;

/** Each level goes on from the one before, so an input is behind every later level whose pinned facts held it. */
@QueryHandler(ListUses)
export class ListUsesHandler implements IQueryHandler<ListUses> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly runs: Runs,
    private readonly states: OfficialStates,
    private readonly facts: FactStore,
    private readonly reach: ImportReach,
    private readonly series: SeriesStore,
  ) {}

  async execute({ input, page, knownAt }: ListUses): Promise<Page<Use>> {
    await this.requireRecorded(input, knownAt);
    const uses: Use[][] = [];
    for (const { index } of await this.indexes.definitions(knownAt)) {
      const rules = await this.indexes.rules(index, knownAt);
      const needs = needsOf((await this.runs.resolveRules(rules, { knownAt })).resolved, undefined, LAST_DAY);
      const from = await this.firstDay(input, rules, needs);
      if (from > LAST_DAY) continue;
      const traced = new Map<string, number>();
      for (const publication of await this.indexes.everPublishedFrom(index, from, knownAt)) {
        const version = await this.versionIn(publication, input, from);
        if (version) uses.push(await this.usesIn(publication, input, version, { knownAt, traced }));
      }
    }
    return sliceOf(uses.flat(), page);
  }

  private async requireRecorded(input: Input, knownAt: number): Promise<void> {
    if ('position' in input) {
      const found = await this.reach.importsBetween(input.position - 1, Math.min(input.position, knownAt));
      if (found.length === 0)
        throw new Refusal(
          'not-found',
          `event ${input.position} is no import; \`plumbline log --type FileImported\` lists them`,
        );
    } else if (!(await this.valueIn({ knownAt }, input)) && !(await this.wasRecorded(input, knownAt)))
      throw new Refusal('not-found', `no value of ${quoted(input.series)} is recorded for ${isoDate(input.day)}`);
  }

  /** Levels that used a value are still of interest once it is cancelled. */
  private async wasRecorded({ series, day }: Extract<Input, { series: string }>, knownAt: number): Promise<boolean> {
    const versions = await this.series.versions('observations', [{ name: series, from: day, to: day }], { knownAt });
    return versions.get(series)?.keys.includes(day) ?? false;
  }

  private async firstDay(input: Input, rules: StoredIndexRules, { series, ticks }: Needs): Promise<Day> {
    if ('series' in input) return series.includes(input.series) ? input.day : Infinity;
    const [row] = await this.reach.importsBetween(input.position - 1, input.position);
    const subjects = {
      series,
      ticks,
      calendars: [rules.definition.calendar],
      ...kindsReadBy(rules),
    };
    return row ? this.reach.firstDay(row, subjects) : Infinity;
  }

  private async versionIn(publication: PublicationRow, input: Input, from: Day): Promise<Version | undefined> {
    const view = { knownAt: publication.inputsAt, without: publication.without };
    if ('position' in input)
      return isSeenBy(view, input.position) ? { from, inputPosition: input.position } : undefined;
    const rules = await this.indexes.rulesOf(publication);
    const overrides = [...decisionsOf(rules, 'disregard'), ...decisionsOf(rules, 'estimate')];
    const isSetAside = overrides.some(({ series, date }) => series === input.series && toDay(date) === input.day);
    return isSetAside ? undefined : this.valueIn(view, input);
  }

  private async valueIn(view: View, { series, day }: Extract<Input, { series: string }>): Promise<Version | undefined> {
    const window = { ...view, through: day, isReplay: true };
    const columns = (await this.indexes.owner(series, view.knownAt))
      ? await this.indexes.levelSeries(series, day, window)
      : (await this.facts.complete(NO_FACTS, { series: [series], ticks: [], from: day }, window)).series.get(series);
    if (columns?.keys.at(-1) !== day) return undefined;
    return {
      from: day,
      inputPosition: columns.positions.at(-1) ?? 0,
      value: decimalText(columns.values.at(-1) ?? NaN),
    };
  }

  private async usesIn(
    publication: PublicationRow,
    input: Input,
    { from, ...version }: Version,
    { knownAt, traced }: { readonly knownAt: number; readonly traced: Map<string, number> },
  ): Promise<Use[]> {
    const uses: Use[] = [];
    const { position, until } = publication;
    for (const { date, ticker, level } of await this.indexes.levelsIn([publication])) {
      const day = toDay(date);
      if (day < from) continue;
      const isTraced = 'series' in input && day <= (traced.get(ticker) ?? from) + DAYS_TRACED;
      const isRead = isTraced && (await this.isRead(publication, { ticker, day }, input));
      if (isRead) traced.set(ticker, Math.max(day, traced.get(ticker) ?? day));
      uses.push({
        date,
        ticker,
        level,
        how: isRead ? 'read' : 'pinned',
        ...version,
        position,
        replacedAt: until <= knownAt ? until : undefined,
      });
    }
    return uses;
  }

  private async isRead(
    publication: PublicationRow,
    { ticker, day }: { ticker: string; day: Day },
    input: { series: string; day: Day },
  ): Promise<boolean> {
    const date = isoDate(input.day);
    const { traced } = await this.states.through(publication, day, { ticker });
    return (traced?.entries ?? []).some((entry) =>
      entry.kind === 'input'
        ? entry.series === input.series && entry.date === date
        : entry.kind === 'table' &&
          entry.rows.some(
            (row) =>
              row[0] === input.series &&
              (row.includes(date) || (day === input.day && !entry.columns.some((column) => /date/.test(column)))),
          ),
    );
  }
}
