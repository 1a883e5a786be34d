import {
  BUILT_IN_CALENDARS,
  Calendar,
  type Day,
  isoDate,
  rulesAtRevision,
  type Session,
  toDay,
  WEEKDAYS_ONLY,
} from '@plumbline/calendar';
import {
  type Bond,
  type CorporateEvent,
  type Dated,
  type Disruption,
  type DisruptionKind,
  type Equity,
  type Facts,
  type FuturesContract,
  type KeyDateMove,
  NEWEST_REVISION,
  Panel,
  type Recorded,
  type ScheduleEntry,
  type SeriesColumns,
  TimeSeries,
} from '@plumbline/methodologies';
import type { Decision } from '../decisions/registry';
import { decidedRulesOf } from '../rules/index-rules';
import type { FactRecord, FactSheet } from './fact-sheet';
import { bondsIn, equitiesIn, eventsIn, futuresIn, schedulesIn } from './securities';

/** A fact sheet, indexed for the questions that methodologies ask. */
export class KnownFacts implements Facts {
  readonly series: (name: string) => TimeSeries;
  readonly ticks: (name: string) => TimeSeries;
  private readonly typed: {
    -readonly [Key in 'equities' | 'requoted' | 'bonds' | 'schedules' | 'events' | 'futures']?: Facts[Key];
  } = {};
  private readonly panels = new WeakMap<readonly string[], Panel>();
  private readonly amendments: ReadonlyMap<string, readonly FactRecord[]>;
  private readonly disruptionsBySeries: ReadonlyMap<string, readonly FactRecord[]>;

  constructor(
    private readonly sheet: FactSheet,
    private readonly decisions: readonly Decision[] = [],
    /** Says how quote units are read. */
    private readonly revision: number = NEWEST_REVISION,
  ) {
    this.series = seriesLookUp(sheet.series);
    this.ticks = seriesLookUp(sheet.ticks);
    this.amendments = groupedBy('calendar', sheet.records.calendars);
    this.disruptionsBySeries = groupedBy('series', sheet.records.disruptions);
  }

  get equities(): Dated<Equity> {
    return (this.typed.equities ??= equitiesIn(this.sheet.records.equities, this.revision));
  }

  get requoted(): ReadonlySet<string> {
    return (this.typed.requoted ??= new Set(
      this.equities.all
        .filter(({ id, currency }) => currency !== this.equities.of(id)[0]?.currency)
        .map(({ id }) => id),
    ));
  }

  get bonds(): Dated<Bond> {
    return (this.typed.bonds ??= bondsIn(this.sheet.records.bonds));
  }

  get schedules(): Dated<ScheduleEntry> {
    return (this.typed.schedules ??= schedulesIn(this.sheet.records.schedules));
  }

  get events(): Dated<CorporateEvent> {
    return (this.typed.events ??= eventsIn(this.sheet.records['corporate-events']));
  }

  get futures(): Dated<FuturesContract> {
    return (this.typed.futures ??= futuresIn(this.sheet.records.futures));
  }

  panel(names: readonly string[]): Panel {
    const panel = this.panels.get(names) ?? new Panel(names.map(this.series));
    this.panels.set(names, panel);
    return panel;
  }

  get keyDateMoves(): readonly KeyDateMove[] {
    return decidedRulesOf({ decisions: this.decisions }).keyDateMoves;
  }

  /** The series that have any disruption on record. */
  get disrupted(): string[] {
    return [...this.disruptionsBySeries.keys()];
  }

  isTicker(name: string): boolean {
    return this.sheet.tickers.has(name);
  }

  calendar(name: string, revision: number): Calendar | undefined {
    const amendments = this.amendments.get(name);
    const rules = rulesAtRevision(BUILT_IN_CALENDARS.get(name), revision) ?? (amendments && WEEKDAYS_ONLY);
    const sessions = amendments?.map(({ fields }): [Day, Session] => [
      toDay(fields.date ?? ''),
      fields.kind as Session,
    ]);
    return rules && new Calendar(name, rules, sessions);
  }

  calendarAmendment(name: string, day: Day): Recorded | undefined {
    return datedOn(day, this.amendments.get(name))[0];
  }

  disruptions(series: string, day: Day): Disruption[] {
    return datedOn(day, this.disruptionsBySeries.get(series)).map(({ fields, position }) => ({
      kind: fields.kind as DisruptionKind,
      reason: fields.reason ?? 'no reason given',
      position,
    }));
  }
}

function seriesLookUp(columns: ReadonlyMap<string, SeriesColumns>): (name: string) => TimeSeries {
  const all = new Map([...columns].map(([name, series]) => [name, new TimeSeries(name, series)]));
  return (name) => all.get(name) ?? new TimeSeries(name);
}

function groupedBy(column: string, records: readonly FactRecord[] = []): Map<string, FactRecord[]> {
  const groups = new Map<string, FactRecord[]>();
  for (const record of records) {
    const key = record.fields[column] ?? '';
    const group = groups.get(key);
    if (group) group.push(record);
    else groups.set(key, [record]);
  }
  return groups;
}

function datedOn(day: Day, records: readonly FactRecord[] | undefined): FactRecord[] {
  if (!records) return [];
  const date = isoDate(day);
  // The word for a disruption that has not ended sorts after every date.
  return records.filter(({ fields: { date: from = '', until = from } }) => from <= date && date <= until);
}
