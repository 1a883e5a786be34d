import { CANCELLED, dateOfRecord, isCancelled, QUALITIES, type SeriesKind } from '@plumbline/books';
import { isoDate, isoInstant, toDay, utcDayOf } from '@plumbline/calendar';
import { decisionsOf } from '@plumbline/engine';
import { currentVersions, isSeenBy, type Points, tickRange, type View, within } from '@plumbline/market-data/plain';
import { methodologyOf } from '@plumbline/methodologies';
import type { Figures, Period } from '../recalculate/figures';
import { type Ledger, recordKindsOf, viewOf } from '../recalculate/ledger';
import type { Row } from '../table';

export const INPUT_COLUMNS: Row = [
  'kind',
  'name',
  'date',
  'value',
  'quality',
  'source',
  'submitted_by',
  'position',
  'use',
];

export interface Input {
  readonly row: Row;
  /** Whether the current levels were determined without it. The row's last cell then says why. */
  readonly isSetAside: boolean;
}

const USES = {
  price: 'closing price or level',
  other: 'rate or other supplied figure',
  tick: 'intraday price, where it falls in a window',
  parent: 'level of the parent index',
  calendars: 'calendar amendment',
  disruptions: 'notice of a market disruption',
  equities: 'reference data, for selection and weighting',
  bonds: 'reference data, for selection, weighting and accrual',
  schedules: 'call, sink or coupon schedule',
  'corporate-events': 'corporate event',
  futures: 'futures contract, for the roll',
} as const;

/** Every version of every input that a period's publications could read, and what became of it. */
export class Inputs implements Iterable<Input> {
  private readonly sources: ReadonlyMap<number, { cells: Row; reason?: string }>;
  private readonly current: readonly { readonly to: number; readonly view: View }[];
  private readonly range: readonly [number, number];

  constructor(
    private readonly ledger: Ledger,
    private readonly figures: Figures,
    period: Period,
  ) {
    this.sources = new Map(
      ledger.imports.map(({ position, actor, data }) => [
        position,
        { cells: [data.source, actor, String(position)], reason: data.reason },
      ]),
    );
    const current = figures.issues.filter(({ until }) => until === undefined);
    this.current = current.map((issue) => ({ to: toDay(issue.to), view: viewOf(issue) }));
    this.range = [figures.readsFrom, Math.min(toDay(period.to), this.current.at(-1)?.to ?? Infinity)];
  }

  *[Symbol.iterator](): Generator<Input> {
    yield* this.estimates();
    for (const [name, role] of this.figures.roles) {
      if (!this.ledger.parents.has(name)) yield* this.values('observations', name, USES[role]);
    }
    for (const name of this.figures.ticks) yield* this.values('ticks', name, USES.tick);
    for (const ticker of this.ledger.parents.keys()) yield* this.parentLevels(ticker);
    yield* this.records();
  }

  /** The facts that a day's current level was determined from. */
  private viewOn(day: number): View {
    return (this.current.find(({ to }) => to >= day) ?? this.current.at(-1))?.view ?? { knownAt: 0 };
  }

  private *estimates(): Generator<Input> {
    for (const { series, date, value, proposal, position } of decisionsOf(this.ledger.history.rules(), 'estimate')) {
      if (toDay(date) < this.range[0] || toDay(date) > this.range[1]) continue;
      const row = [
        'estimate',
        series,
        date,
        value,
        'judgement',
        proposal,
        'the committee',
        String(position),
        'good-faith estimate',
      ];
      yield { row, isSetAside: false };
    }
  }

  private *values(kind: SeriesKind, name: string, use: string): Generator<Input> {
    const range = kind === 'ticks' ? tickRange(this.range[0] + 1, this.range[1] - 1) : this.range;
    const points = within(this.ledger.facts.versions(kind, name), range, { knownAt: Infinity });
    const rules = this.ledger.history.rules();
    const overrides = [...decisionsOf(rules, 'disregard'), ...decisionsOf(rules, 'estimate')].filter(
      ({ series }) => kind === 'observations' && series === name,
    );
    for (const [at, key] of points.keys.entries()) {
      const date = kind === 'ticks' ? isoInstant(key) : isoDate(key);
      const override = overrides.find((decision) => decision.date === date);
      const whyNot = override
        ? `${override.kind === 'estimate' ? 'replaced with an estimate' : 'set aside'} by the decision ${override.proposal}`
        : this.whyNotUsed(points, at, this.viewOn(kind === 'ticks' ? utcDayOf(key) : key));
      const quality = QUALITIES[points.ranks[at] ?? 0] ?? '';
      const source = this.sources.get(points.positions[at] ?? 0)?.cells ?? [];
      const isCancellation = points.texts[at] === CANCELLED;
      yield {
        row: [
          kind,
          name,
          date,
          isCancellation ? '' : (points.texts[at] ?? ''),
          quality,
          ...source,
          whyNot ?? (isCancellation ? 'cancellation of an earlier value' : use),
        ],
        isSetAside: whyNot !== undefined,
      };
    }
  }

  private whyNotUsed(points: Points, at: number, view: View): string | undefined {
    const [key = NaN, position = NaN] = [points.keys[at], points.positions[at]];
    if (!isSeenBy(view, position)) return this.late(position);
    if (points.keys[at + 1] !== key) return undefined;
    const seen = within(points, [key, key], view);
    const newest = seen.keys.findLastIndex((each, index) => each === key && seen.ranks[index] === points.ranks[at]);
    const by = seen.positions[newest] ?? position;
    if (seen.texts[newest] === CANCELLED)
      return by === position ? undefined : `cancelled by event ${by}${this.reasonOf(by)}`;
    const used = currentVersions(seen);
    const [winner = position, rank = 0] = [used.positions.at(-1), used.ranks.at(-1)];
    if (rank !== points.ranks[at]) return `outranked by the ${QUALITIES[rank] ?? ''} price of event ${winner}`;
    return winner === position ? undefined : this.corrected(winner);
  }

  private *parentLevels(ticker: string): Generator<Input> {
    for (const { key, text, position, issue } of this.ledger.parents.get(ticker) ?? []) {
      if (key < this.range[0] || key > this.range[1]) continue;
      const [view, { until = Infinity, madeKnownBy }] = [this.viewOn(key), issue];
      const restated = isSeenBy(view, until) ? `restated by event ${until}` : undefined;
      const whyNot = isSeenBy(view, position) ? restated : this.late(position);
      const row = [
        'level',
        ticker,
        isoDate(key),
        text,
        '',
        issue.index,
        madeKnownBy.actor,
        String(position),
        whyNot ?? USES.parent,
      ];
      yield { row, isSetAside: whyNot !== undefined };
    }
  }

  private *records(): Generator<Input> {
    const { definition } = this.ledger.history.rules();
    const { calendar } = definition;
    const readsAllSecurities = methodologyOf(definition).constituents !== undefined;
    const lastDate = isoDate(this.range[1]);
    for (const kind of recordKindsOf(this.ledger.history.rules())) {
      const versions = this.ledger.facts.recordVersions(kind);
      const positions = new Map<string, number[]>();
      for (const { key, position } of versions) positions.set(key, [...(positions.get(key) ?? []), position]);
      for (const { key, fields, position } of versions) {
        const { id, series, calendar: amended, date = dateOfRecord(fields), ...rest } = fields;
        const own = series ?? (readsAllSecurities ? undefined : id);
        const isOthers = (own !== undefined && !this.figures.roles.has(own)) || (amended ?? calendar) !== calendar;
        const looksAhead = kind === 'schedules' || kind === 'futures';
        if (isOthers || (!looksAhead && (fields.announced ?? date) > lastDate)) continue;
        const view = this.viewOn(toDay(date));
        const winner = positions.get(key)?.findLast((each) => isSeenBy(view, each)) ?? 0;
        const isSeenLater = this.current.some((each) => isSeenBy(each.view, position));
        const whyNot = winner > position ? this.corrected(winner) : isSeenLater ? undefined : this.late(position);
        const value = Object.entries(rest)
          .map(([column, cell]) => `${column}: ${cell}`)
          .join('; ');
        const use = isCancelled(fields) ? 'cancellation of an earlier record' : USES[kind];
        const source = this.sources.get(position)?.cells ?? [];
        yield {
          row: [kind, id ?? series ?? amended ?? '', date, value, '', ...source, whyNot ?? use],
          isSetAside: whyNot !== undefined,
        };
      }
    }
  }

  private late(position: number): string {
    return `recorded after the day was published, and taken in by no restatement${this.reasonOf(position)}`;
  }

  private corrected(by: number): string {
    return `corrected by event ${by}${this.reasonOf(by)}`;
  }

  private reasonOf(position: number): string {
    const reason = this.sources.get(position)?.reason;
    return reason ? `. Reason given: ${reason}` : '';
  }
}
