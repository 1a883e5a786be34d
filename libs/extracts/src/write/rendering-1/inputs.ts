import { CANCELLED, isCancelled, QUALITIES, type SeriesKind } from '@plumbline/books';
import { isoDate, isoInstant, toDay, utcDayOf } from '@plumbline/calendar';
import { type Decision, decisionsInForce, decisionsOf, everyVersionOf } from '@plumbline/engine';
import { currentVersions, isSeenBy, type Points, tickRange, type View, within } from '@plumbline/market-data/plain';
import { methodologyOf } from '@plumbline/methodologies';
import { compareText } from '@plumbline/refusal';
import type { Figures, Period } from '../../recalculate/figures';
import { type Ledger, recordKindsOf, viewOf } from '../../recalculate/ledger';
import { decidingReasons, type Proposals } from './proposals';

/** How an input reached the administrator. */
export interface Receipt {
  readonly source: string;
  readonly submittedBy: string;
  readonly position: number;
  readonly time: string;
  readonly reason?: string;
}

/** Why the current levels were determined without an input. */
interface Exclusion {
  readonly why: string;
  /** The committee's reasons, where `why` does not give them. */
  readonly reason?: string;
  readonly decision?: string;
}

export interface Input {
  readonly kind: string;
  readonly name: string;
  readonly date: string;
  readonly value: string;
  /** The version before it. */
  readonly replaces?: string;
  readonly quality?: string;
  readonly receipt: Receipt | undefined;
  readonly use: string;
  readonly setAside?: Exclusion;
}

type Override = Decision & { readonly kind: 'disregard' | 'estimate' };

const USES: Readonly<Record<string, string>> = {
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
};

/** A day's calculation reads these records of later dates too. */
const LOOK_AHEAD: readonly string[] = ['schedules', 'futures'];

function useOf(role: string): string {
  return USES[role] ?? 'reference data';
}

/** Every version of every input that a period's publications could read, and what became of it. */
export class Inputs implements Iterable<Input> {
  private readonly receipts: ReadonlyMap<number, Receipt>;
  private readonly current: readonly { readonly to: number; readonly view: View }[];
  private readonly range: readonly [number, number];
  private readonly overrides: readonly Override[];
  /** Series share their days, and are many. */
  private readonly days = new Map<number, { date: string; view: View }>();

  constructor(
    private readonly ledger: Ledger,
    private readonly figures: Figures,
    private readonly proposals: Proposals,
    period: Period,
  ) {
    this.receipts = new Map(
      ledger.imports.map(({ position, actor, time, data: { source, reason } }) => [
        position,
        { source, submittedBy: actor, position, time, reason },
      ]),
    );
    this.overrides = decisionsInForce(ledger.history.rules()).filter(
      (decision) => decision.kind === 'disregard' || decision.kind === 'estimate',
    );
    const current = figures.issues.filter(({ until }) => until === undefined);
    this.current = current.map((issue) => ({ to: toDay(issue.to), view: viewOf(issue) }));
    this.range = [figures.readsFrom, Math.min(toDay(period.to), this.current.at(-1)?.to ?? Infinity)];
  }

  *[Symbol.iterator](): Generator<Input> {
    const { roles, ticks } = this.figures;
    const { parents } = this.ledger;
    yield* this.estimates();
    for (const name of [...roles.keys()].sort(compareText)) {
      if (!parents.has(name)) yield* this.values('observations', name, useOf(roles.get(name) ?? ''));
    }
    for (const name of [...ticks].sort(compareText)) yield* this.values('ticks', name, useOf('tick'));
    for (const ticker of [...parents.keys()].sort(compareText)) yield* this.parentLevels(ticker);
    yield* this.records();
  }

  /** A day's date, and the facts that its current level was determined from. */
  private on(day: number): { date: string; view: View } {
    let known = this.days.get(day);
    if (!known) {
      const view = (this.current.find(({ to }) => to >= day) ?? this.current.at(-1))?.view ?? { knownAt: 0 };
      this.days.set(day, (known = { date: Number.isFinite(day) ? isoDate(day) : '', view }));
    }
    return known;
  }

  private *estimates(): Generator<Input> {
    for (const { series, date, value, proposal, position } of decisionsOf(this.ledger.history.rules(), 'estimate')) {
      if (toDay(date) < this.range[0] || toDay(date) > this.range[1]) continue;
      const time = this.proposals.named(proposal)?.closed?.time ?? '';
      const receipt = { source: proposal, submittedBy: 'the committee', position, time };
      yield { kind: 'estimate', name: series, date, value, quality: 'judgement', receipt, use: 'good-faith estimate' };
    }
  }

  private *values(kind: SeriesKind, name: string, use: string): Generator<Input> {
    const range = kind === 'ticks' ? tickRange(this.range[0] + 1, this.range[1] - 1) : this.range;
    const points = within(this.ledger.facts.versions(kind, name), range, { knownAt: Infinity });
    const overrides = this.overrides.filter(({ series }) => kind === 'observations' && series === name);
    for (const [at, key] of points.keys.entries()) {
      const { date: day, view } = this.on(kind === 'ticks' ? utcDayOf(key) : key);
      const date = kind === 'ticks' ? isoInstant(key) : day;
      const override = overrides.findLast((decision) => decision.date === date);
      const text = points.texts[at] ?? '';
      yield {
        kind,
        name,
        date,
        value: text === CANCELLED ? '' : text,
        replaces: points.keys[at - 1] === key ? points.texts[at - 1] : undefined,
        quality: QUALITIES[points.ranks[at] ?? 0],
        receipt: this.receipts.get(points.positions[at] ?? 0),
        use: text === CANCELLED ? 'cancellation of an earlier value' : use,
        setAside: override ? this.overridden(override) : this.whyNotUsed(points, at, view),
      };
    }
  }

  private whyNotUsed(points: Points, at: number, view: View): Exclusion | undefined {
    const [key = NaN, position = NaN] = [points.keys[at], points.positions[at]];
    if (!isSeenBy(view, position)) return this.late(position);
    if (points.keys[at + 1] !== key) return undefined;
    const seen = within(points, [key, key], view);
    const newest = seen.keys.findLastIndex((each, index) => each === key && seen.ranks[index] === points.ranks[at]);
    const by = seen.positions[newest] ?? position;
    if (seen.texts[newest] === CANCELLED) return by === position ? undefined : this.replaced('cancelled', by);
    const used = currentVersions(seen);
    const [winner = position, rank = 0] = [used.positions.at(-1), used.ranks.at(-1)];
    if (rank !== points.ranks[at]) return { why: `outranked by the ${QUALITIES[rank] ?? ''} price of event ${winner}` };
    return winner === position ? undefined : this.replaced('corrected', winner);
  }

  private *parentLevels(ticker: string): Generator<Input> {
    const before = new Map<number, string>();
    for (const { key, text, position, issue } of this.ledger.parents.get(ticker) ?? []) {
      if (key < this.range[0] || key > this.range[1]) continue;
      const [{ date, view }, { until = Infinity, madeKnownBy }] = [this.on(key), issue];
      const restated = isSeenBy(view, until) ? this.replaced('restated', until) : undefined;
      yield {
        ...{ kind: 'level', name: ticker, date, value: text, replaces: before.get(key), use: useOf('parent') },
        receipt: { source: issue.index, submittedBy: madeKnownBy.actor, position, time: madeKnownBy.time },
        setAside: isSeenBy(view, position) ? restated : this.late(position),
      };
      before.set(key, text);
    }
  }

  private *records(): Generator<Input> {
    const rules = this.ledger.history.rules();
    const calendars = everyVersionOf(rules).map(({ definition }) => definition.calendar);
    const readsAllOf: readonly string[] = methodologyOf(rules.definition).constituents?.recordKinds ?? [];
    const lastDate = isoDate(this.range[1]);
    for (const kind of recordKindsOf(rules)) {
      const versions = this.ledger.facts.recordVersions(kind);
      const positions = new Map<string, number[]>();
      for (const { key, position } of versions) positions.set(key, [...(positions.get(key) ?? []), position]);
      const before = new Map<string, string>();
      for (const { key, fields, position } of versions) {
        const { id, series, calendar: amended, date = fields.expiry ?? '', ...rest } = fields;
        const own = series ?? (readsAllOf.includes(kind) ? undefined : id);
        const isOthers =
          (own !== undefined && !this.figures.roles.has(own)) ||
          (amended !== undefined && !calendars.includes(amended));
        if (isOthers || (!LOOK_AHEAD.includes(kind) && (fields.announced ?? date) > lastDate)) continue;
        const { view } = this.on(toDay(date));
        const winner = positions.get(key)?.findLast((each) => isSeenBy(view, each)) ?? 0;
        const isSeenLater = this.current.some((each) => isSeenBy(each.view, position));
        const value = Object.entries(rest)
          .map(([column, cell]) => `${column}: ${cell}`)
          .join('; ');
        yield {
          ...{ kind, name: id ?? series ?? amended ?? '', date, value, replaces: before.get(key) },
          receipt: this.receipts.get(position),
          use: isCancelled(fields) ? 'cancellation of an earlier record' : useOf(kind),
          setAside:
            winner > position ? this.replaced('corrected', winner) : isSeenLater ? undefined : this.late(position),
        };
        before.set(key, value);
      }
    }
  }

  private overridden({ kind, proposal }: Override): Exclusion {
    const why = `${kind === 'estimate' ? 'replaced with an estimate' : 'set aside'} by the decision ${proposal}`;
    return { why, reason: this.proposals.named(proposal)?.reason, decision: proposal };
  }

  /** Leaving late data out is the committee's act, so the reason is the committee's and not the importer's. */
  private late(position: number): Exclusion {
    const late = 'recorded after the day was published, and taken in by no restatement';
    const restatement = this.proposals.restatementFor(position);
    if (!restatement) return { why: `${late}: none was proposed` };
    const { id, status, closing } = restatement;
    const rescission = this.proposals.rescissionOf(id);
    if (status === 'open') return { why: `${late}: ${id} awaits the committee's vote`, decision: id };
    if (status === 'rejected' && !rescission)
      return { why: `${late}: the committee declined ${id}`, reason: decidingReasons(restatement), decision: id };
    if (status === 'approved' && rescission)
      return {
        why: `${late}: the committee rescinded ${id} by ${rescission.id}`,
        reason: rescission.reason,
        decision: rescission.id,
      };
    return { why: `${late} of this day: see ${id} (${status})`, reason: closing?.reason, decision: id };
  }

  private replaced(how: 'cancelled' | 'corrected' | 'restated', by: number): Exclusion {
    const reason = this.receipts.get(by)?.reason;
    return {
      why: `${how} by event ${by}${reason ? `. Reason given: ${reason}` : ''}`,
      decision: this.proposals.restatementFor(by)?.id,
    };
  }
}
