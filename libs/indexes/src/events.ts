import { type Day, isoDate } from '@plumbline/calendar';
import type { Decision } from '@plumbline/engine';
import { EventType } from '@plumbline/event-log/plain';
import { type Definition, type KeyDates, toPlaces } from '@plumbline/methodologies';
import { counted } from '@plumbline/refusal';

const STREAM_PREFIX = 'index-';

/** An index's definitions and publications share one stream: it is the boundary of consistency. */
export function streamOf(index: string): string {
  return `${STREAM_PREFIX}${index}`;
}

export function indexOf(stream: string): string | undefined {
  return stream.startsWith(STREAM_PREFIX) ? stream.slice(STREAM_PREFIX.length) : undefined;
}

export interface VersionedDefinition {
  readonly definition: Definition;
  readonly version: number;
}

export const IndexDefined = new EventType<VersionedDefinition>({
  name: 'IndexDefined',
  stream: 'index-ID',
  meaning: 'An index was defined, or its definition was replaced before any publication or proposal.',
  describe: ({ definition: { id, name, methodology }, version }) => ({
    index: id,
    sentence: `Defined ${id} (${name}) by the methodology ${methodology}, as version ${version}.`,
  }),
});

export const LEVEL_STATUSES = ['back-tested', 'live'] as const;
export type LevelStatus = (typeof LEVEL_STATUSES)[number];

export interface PublishedLevel {
  readonly date: string;
  readonly ticker: string;
  readonly level: string;
  readonly flags?: readonly string[];
}

export interface IsoKeyDates {
  readonly kind: KeyDates['kind'];
  readonly reference: string;
  readonly announcement?: string;
  readonly proForma?: string;
  readonly effective: string;
}

export function isoKeyDates({ kind, reference, announcement, proForma, effective }: KeyDates): IsoKeyDates {
  const optional = (day: Day | undefined): string | undefined => (day === undefined ? undefined : isoDate(day));
  return {
    kind,
    reference: isoDate(reference),
    announcement: optional(announcement),
    proForma: optional(proForma),
    effective: isoDate(effective),
  };
}

/** What a reference date decided for one ticker. */
export interface Rebalance extends IsoKeyDates {
  readonly index: string;
  readonly ticker: string;
  readonly ids: readonly string[];
  /** The target weight of each of `ids`. */
  readonly weights: readonly string[];
  readonly additions: readonly string[];
  readonly deletions: readonly string[];
  readonly turnover: string;
  /** Left out only for want of a price on the reference date. */
  readonly unpriced: readonly string[];
}

export const RebalanceDecided = new EventType<Rebalance>({
  name: 'RebalanceDecided',
  stream: 'index-ID',
  meaning:
    "The rules selected one ticker's constituents and target weights on a reference date. It counts only once the publication of that date follows it.",
  describe: ({ index, ticker, kind, reference, effective, additions, deletions, turnover }) => ({
    index,
    sentence:
      `Decided the ${kind} of ${ticker} on ${reference}, for ${effective}: ` +
      `${counted(additions.length, 'addition')}, ${counted(deletions.length, 'deletion')}, turnover ${toPlaces(turnover, 4)}.`,
  }),
});

export interface EffectedRebalance {
  readonly date: string;
  readonly ticker: string;
  readonly reference: string;
}

export interface RecordedDivisorChange {
  readonly date: string;
  readonly cause: string;
  /** The security whose corporate event caused it, and where that became known. */
  readonly id?: string;
  readonly eventPosition?: number;
  readonly before: string;
  readonly after: string;
}

/** Consecutive index days, a calendar month of them at most, with all that is needed to calculate them again. */
export interface Publication {
  readonly index: string;
  readonly from: string;
  readonly to: string;
  /** The facts were read as known at this position. */
  readonly inputsAt: number;
  /** Imports and parents' restatements before `inputsAt` that the index had not taken in for these days. */
  readonly without?: readonly number[];
  /** How many of the committee's decisions applied. By default, none. */
  readonly decisions?: number;
  /** The position of the publication whose last state these days start from, or 0 at the base date. */
  readonly follows: number;
  readonly definitionVersion: number;
  readonly engineVersion: number;
  /** The digest of the engine's state after the last day. Publications of format 1 have none. */
  readonly state?: string;
  readonly status: LevelStatus;
  readonly levels: readonly PublishedLevel[];
  /** How many of the events just before this one, in its stream, are the rebalances that these days decided. */
  readonly decided?: number;
  readonly effected?: readonly EffectedRebalance[];
  readonly divisorChanges?: readonly RecordedDivisorChange[];
}

export const LevelsPublished = new EventType<Publication>({
  name: 'LevelsPublished',
  stream: 'index-ID',
  meaning:
    "The levels of consecutive index days, at most a calendar month of them, were published. It holds their divisor changes, the position of their inputs, a hash of the index's state after them, and the versions of the definition and the engine.",
  describe: ({ index, from, to, status, inputsAt }) => ({
    index,
    sentence: `Published ${index} for ${from === to ? from : `${from} to ${to}`}, ${status}, from the facts at position ${inputsAt}.`,
  }),
});

export const LevelsStaged = new EventType<Publication>({
  name: 'LevelsStaged',
  stream: 'restatement-UUID',
  meaning:
    'Recalculated levels that are to replace published ones. They count only once a `LevelsRestated` names their stream.',
  describe: ({ index, from, to }) => ({ index, sentence: `Staged new levels of ${index} for ${from} to ${to}.` }),
});

export interface Restatement {
  readonly index: string;
  readonly proposal: string;
  /** They count as the proposers of whatever this causes in dependent indexes. */
  readonly proposers: readonly string[];
  /** Every current publication from this date on is replaced by those that were staged. */
  readonly from: string;
  readonly staged: { readonly stream: string; readonly events: number };
  /** The index's last publication afterwards. */
  readonly last?: { readonly position: number; readonly to: string };
}

export const LevelsRestated = new EventType<Restatement>({
  name: 'LevelsRestated',
  stream: 'index-ID',
  meaning: 'An approved proposal replaced every publication from a date on with staged ones.',
  describe: ({ index, from, proposal }) => ({
    index,
    sentence: `Replaced the publications of ${index} from ${from} on, by ${proposal}.`,
  }),
});

export const DecisionTookEffect = new EventType<{ readonly index: string; readonly decision: Decision }>({
  name: 'DecisionTookEffect',
  stream: 'index-ID',
  meaning: 'An approved decision became part of the rules by which the index is calculated.',
  describe: ({ index, decision }) => ({
    index,
    sentence: `The decision ${decision.proposal} (${decision.kind}) took effect.`,
  }),
});

export interface Confirmation {
  readonly index: string;
  readonly date: string;
  /** The keys of the holds that it clears. */
  readonly concerns: readonly string[];
  readonly reason: string;
}

export const DayConfirmed = new EventType<Confirmation>({
  name: 'DayConfirmed',
  stream: 'index-ID',
  meaning: 'A person let a live day be published despite a large move or a missing input.',
  describe: ({ index, date, concerns, reason }) => ({
    index,
    sentence: `Confirmed ${index} for ${date} (${concerns.join('; ')}). Reason: ${reason}`,
  }),
});

export const INDEX_EVENTS: readonly EventType[] = [
  IndexDefined,
  RebalanceDecided,
  LevelsPublished,
  LevelsStaged,
  LevelsRestated,
  DecisionTookEffect,
  DayConfirmed,
];
