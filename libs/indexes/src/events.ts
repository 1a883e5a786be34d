import { type Day, isoDate } from '@plumbline/calendar';
import { EventType } from '@plumbline/event-log';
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

/** It counts once the publication of its reference date follows it. */
export const RebalanceDecided = new EventType<Rebalance>({
  name: 'RebalanceDecided',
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
  /** The position of the publication whose last state these days start from, or 0 at the base date. */
  readonly follows: number;
  readonly definitionVersion: number;
  readonly engineVersion: number;
  readonly status: LevelStatus;
  readonly levels: readonly PublishedLevel[];
  /** How many of the events just before this one, in its stream, are the rebalances that these days decided. */
  readonly decided?: number;
  readonly effected?: readonly EffectedRebalance[];
  readonly divisorChanges?: readonly RecordedDivisorChange[];
}

export const LevelsPublished = new EventType<Publication>({
  name: 'LevelsPublished',
  describe: ({ index, from, to, status, inputsAt }) => ({
    index,
    sentence: `Published ${index} for ${from === to ? from : `${from} to ${to}`}, ${status}, from the facts at position ${inputsAt}.`,
  }),
});
