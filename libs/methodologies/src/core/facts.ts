import type { Calendar, Day } from '@plumbline/calendar';
import type { Dated } from './dated';
import type { KeyDateMove } from './key-date-moves';
import type { Panel } from './panel';
import type { Recorded } from './recorded';
import type { Bond, CorporateEvent, Equity, FuturesContract, ScheduleEntry } from './securities';
import type { TimeSeries } from './time-series';

export const DISRUPTION_KINDS = [
  'trading',
  'exchange',
  'price-failure',
  'inaccurate-data',
  'force-majeure',
  'moratorium',
] as const;
export type DisruptionKind = (typeof DISRUPTION_KINDS)[number];

export const SECURITY_RECORD_KINDS = ['equities', 'bonds', 'schedules', 'corporate-events', 'futures'] as const;
export type SecurityRecordKind = (typeof SECURITY_RECORD_KINDS)[number];

/** One value of a series, as a calculation read it. */
export interface Reading extends Recorded {
  readonly series: string;
  readonly day: Day;
  readonly value: number;
}

export interface Disruption extends Recorded {
  readonly kind: DisruptionKind;
  readonly reason: string;
}

/** What was known at one position of the log. A series that was never recorded is empty. */
export interface Facts {
  series(name: string): TimeSeries;
  /** The same list, by identity, gives the same panel. */
  panel(names: readonly string[]): Panel;
  ticks(name: string): TimeSeries;
  /** Whether this name is the ticker of another index, so that its series holds published levels. */
  isTicker(name: string): boolean;
  /** A built-in one is as that revision knows it. */
  calendar(name: string, revision: number): Calendar | undefined;
  calendarAmendment(name: string, day: Day): Recorded | undefined;
  disruptions(series: string, day: Day): readonly Disruption[];
  /** In the order in which the committee decided them. */
  readonly keyDateMoves: readonly KeyDateMove[];
  readonly equities: Dated<Equity>;
  /** The equities whose rows do not all have one quote unit. */
  readonly requoted: ReadonlySet<string>;
  readonly bonds: Dated<Bond>;
  readonly schedules: Dated<ScheduleEntry>;
  readonly events: Dated<CorporateEvent>;
  readonly futures: Dated<FuturesContract>;
}
