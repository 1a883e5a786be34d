import { type Day, isoDate, toDay } from '@plumbline/calendar';
import { type FactSheet, KnownFacts } from '@plumbline/engine';
import {
  adjustedPrice,
  type CorporateEvent,
  decimalText,
  describeEvent,
  type SeriesColumns,
} from '@plumbline/methodologies';
import { listed, type Place, Refusal } from '@plumbline/refusal';
import { BadRows } from '../market-data/bad-rows';
import type { MarketData } from '../market-data/market-data';
import { recordsIn } from '../market-data/plausibility';
import { isSameRecord, type ReadRecord, recordKey } from '../market-data/record-set';
import { type Close, type Contradiction, contradictionAmong, isDividend, PRICE_CHECK_DAYS } from './contradictions';
import { priceHistoryOf } from './price-history';
import { LARGE_MOVE, type PriceWarning } from './price-warning';

export interface PriceCheckOptions {
  /** Takes an event that the prices contradict, with a warning. */
  readonly insist?: boolean;
  /** Fails on a large move that no event explains. */
  readonly strict?: boolean;
}

/** A series, and the days for which the check needs its recorded values. */
export interface CheckedSeries {
  readonly name: string;
  readonly from: Day;
  readonly through: Day;
}

interface Priced extends Close {
  readonly origin?: number;
}

/** After these a price is that of something else, so no move is a surprise. */
const BREAKS: readonly CorporateEvent['type'][] = ['spin-off', 'rename', 'acquisition', 'deletion', 'default'];

/**
 * Checks corporate events against the prices around them, and prices against the events. It speaks only of what the
 * files add or change, so a file that is on record can always be imported again.
 */
export class PriceCheck {
  private readonly facts: KnownFacts;
  /** By security. */
  private readonly newEvents = new Map<string, ReadRecord[]>();
  private readonly badRows = new BadRows();
  private readonly warnings: PriceWarning[] = [];

  /** `sheet` holds the records as they will be, and `recorded` those from before the files. */
  constructor(
    private readonly data: MarketData,
    sheet: FactSheet,
    private readonly options: PriceCheckOptions,
    recorded: FactSheet['records'] = {},
  ) {
    this.facts = new KnownFacts(sheet);
    const kind = 'corporate-events';
    const read = recordsIn(data, kind);
    const known = new Map(
      read.length > 0 ? recorded[kind]?.map(({ fields }) => [recordKey(kind, fields), fields]) : [],
    );
    for (const record of read) {
      const [was, id = ''] = [known.get(recordKey(kind, record.fields)), record.fields.id];
      if (was && isSameRecord(kind, was, record.fields)) continue;
      if (!this.newEvents.get(id)?.push(record)) this.newEvents.set(id, [record]);
    }
  }

  get series(): CheckedSeries[] {
    const { columns } = this.data.series.observations;
    const names = new Set([...[...columns.values()].map(({ name }) => name), ...this.newEvents.keys()]);
    return [...names].flatMap((name) => {
      const keys = columns.get(name)?.keys ?? [];
      const eventDays = (this.newEvents.get(name) ?? []).map(({ fields }) => toDay(fields.date ?? ''));
      const days = [...keys.slice(0, 1), ...keys.slice(-1), ...eventDays].sort((a, b) => a - b);
      const [from, last] = [days[0], days.at(-1)];
      return from === undefined || last === undefined ? [] : [{ name, from, through: last + 2 * PRICE_CHECK_DAYS }];
    });
  }

  /** `recorded` holds the series' days, and the last value before them. */
  check(name: string, recorded?: SeriesColumns): void {
    const history = priceHistoryOf(this.data.series.observations.columns.get(name), recorded);
    const { keys, values } = history;
    const closeAt = (at: number): Priced => ({
      day: keys[at] ?? NaN,
      value: values[at] ?? NaN,
      origin: history.originAt(at),
    });
    const events = this.facts.events.of(name, keys[0] ?? Infinity, Infinity);
    for (let at = 1, next = 0; at <= keys.length; at++) {
      const first = next;
      while (next < events.length && (events[next]?.day ?? NaN) <= (keys[at] ?? Infinity)) next++;
      // Nearly every close is passed over here, with nothing allocated.
      if (next === first && !(Math.abs((values[at] ?? NaN) / (values[at - 1] ?? NaN) - 1) > LARGE_MOVE)) continue;
      this.checkBetween(name, closeAt(at - 1), at < keys.length ? closeAt(at) : undefined, events.slice(first, next));
    }
  }

  /** Refuses every contradiction at once. Otherwise gives those that were insisted on, and the large moves. */
  conclude(): PriceWarning[] {
    this.badRows.refuseAny();
    return this.warnings;
  }

  private checkBetween(name: string, before: Priced, after: Priced | undefined, events: CorporateEvent[]): void {
    const unit = this.quoteUnitOf(name, before.day);
    const isRequoted = [...events, after ?? before].some(({ day }) => this.quoteUnitOf(name, day) !== unit);
    if (before.value <= 0 || isRequoted) return;
    const contradiction = contradictionAmong(events, before, after);
    if (contradiction) this.contradict(contradiction, before, after);
    else if (after) this.warnOfMove(name, before, after, events);
  }

  private contradict({ event, column, problem }: Contradiction, before: Priced, after: Priced | undefined): void {
    const own = this.originOf(event);
    const origin = own ?? (column === 'ratio' ? after?.origin : undefined) ?? before.origin;
    if (origin === undefined) return;
    const place: Place = { ...this.data.locate(origin), ...(own !== undefined && { column }) };
    if (this.options.insist) {
      const [series, date] = [event.id, isoDate(event.day)];
      this.warnings.push({ kind: 'insisted', series, date, origin, place, message: problem });
      return;
    }
    const remedy = own === undefined ? 'The event is on record: correct or cancel it, or add' : 'If it is right, add';
    this.badRows.add(new Refusal('invalid', `${problem}. ${remedy} --insist`, place));
  }

  private warnOfMove(series: string, before: Priced, after: Priced, events: CorporateEvent[]): void {
    const origin = after.origin ?? before.origin ?? events.map((event) => this.originOf(event)).find(Boolean);
    if (origin === undefined || events.some(({ type }) => BREAKS.includes(type))) return;
    const expected = events.reduce(
      (price, event) => (isDividend(event) ? price - event.amount : adjustedPrice(price, event)),
      before.value,
    );
    const move = after.value / expected - 1;
    if (expected <= 0 || Math.abs(move) <= LARGE_MOVE) return;

    const [date, size] = [isoDate(after.day), `${Number((100 * Math.abs(move)).toFixed(1))}%`];
    const prices = `from ${decimalText(before.value)} on ${isoDate(before.day)} to ${decimalText(after.value)} on ${date}`;
    const allowing = events.length > 0 ? `, allowing for its ${listed(events.map(describeEvent))},` : '';
    this.warnings.push({
      ...{ kind: 'move', series, date, origin, place: this.data.locate(origin) },
      ...{ from: before.value, to: after.value, move },
      message: `${series} goes ${prices}: a ${move < 0 ? 'fall' : 'rise'} of ${size}${allowing} that no event explains`,
    });
  }

  private originOf(event: CorporateEvent): number | undefined {
    return this.newEvents
      .get(event.id)
      ?.find(
        ({ fields: { date, type, amount } }) =>
          date === isoDate(event.day) && type === event.type && (!isDividend(event) || Number(amount) === event.amount),
      )?.origin;
  }

  private quoteUnitOf(id: string, day: Day): string | undefined {
    const rows = this.facts.equities.of(id);
    return (rows.findLast((row) => row.day <= day) ?? rows[0])?.currency;
  }
}
