import { type Day, isoDate } from '@plumbline/calendar';
import { decisionsOf, type IndexState, type ResolvedRules } from '@plumbline/engine';
import type { PublishedLevel, RebalanceView } from '@plumbline/indexes';
import { characteristicsOn, decimalText, type Definition, toPlaces, type TraceEntry } from '@plumbline/methodologies';
import type { FileContent } from './delimited';

/** One published day, with all that its files are made from. */
export interface DayRecord {
  readonly day: Day;
  readonly definition: Definition;
  /** On the reference data that the publication was pinned to, and without the decisions under embargo. */
  readonly resolved: ResolvedRules;
  readonly isLive: boolean;
  readonly levels: readonly PublishedLevel[];
  /** By ticker, those of the index day before. */
  readonly previous: ReadonlyMap<string, string>;
  readonly state: IndexState;
  readonly trace: readonly TraceEntry[];
  /** The updates whose pro-forma date has come, and which have not taken effect before this day. Under this day's ids. */
  readonly proFormas: readonly RebalanceView[];
  /** What the embargo keeps out of it, as subjects of `Disclosed`. */
  readonly withheld: readonly string[];
}

/** A file, named once its version is known. */
export interface UnversionedFile extends FileContent {
  name(version: number): string;
}

export function compactDate(date: Day | string): string {
  return (typeof date === 'number' ? isoDate(date) : date).replaceAll('-', '');
}

/** `20250307_ID` and an ending, with `_V2` between them from the second version on. */
export function datedName({ day, definition }: DayRecord, ending: string): UnversionedFile['name'] {
  return (version) => `${compactDate(day)}_${definition.id}${version > 1 ? `_V${version}` : ''}${ending}`;
}

export function statusOf({ isLive }: DayRecord): string {
  return isLive ? 'live' : 'back-tested';
}

export function dailyReturnOf({ previous }: DayRecord, { ticker, level }: PublishedLevel): string {
  const before = Number(previous.get(ticker));
  return before > 0 ? toPlaces(Number(level) / before - 1, 10) : '';
}

/** `namedOn` is the day whose ids `id` is one of. */
export function ricOf({ resolved, day }: DayRecord, id: string, namedOn: Day = day): string {
  return characteristicsOn(resolved.on(namedOn).context.facts, id, namedOn).ric ?? '';
}

/** Whether a holding's price is anything but that day's own close. `namedOn` is the day whose ids `id` is one of. */
export function priceFlagOf(
  { resolved, day }: DayRecord,
  id: string,
  pricedOn: Day | undefined,
  namedOn: Day = day,
): string {
  if (pricedOn === undefined) return '';
  const { renames } = resolved.on(namedOn);
  const isEstimate = decisionsOf(resolved, 'estimate').some(
    ({ series, date }) => date === isoDate(pricedOn) && renames.idOn(namedOn, series, pricedOn) === id,
  );
  const isCarried = pricedOn < resolved.on(day).context.calendar.onOrBefore(day);
  return [isEstimate && 'estimated', isCarried && 'carried'].filter(Boolean).join(';');
}

export function numberText(value: number | undefined): string {
  return value === undefined ? '' : decimalText(value);
}
