import { EventType } from '@plumbline/event-log';
import type { Definition } from '@plumbline/methodologies';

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

/** Consecutive index days, a calendar month of them at most, with all that is needed to calculate them again. */
export interface Publication {
  readonly index: string;
  readonly from: string;
  readonly to: string;
  /** The facts were read as known at this position. */
  readonly inputsAt: number;
  /** The stream version of the publication whose last state these days start from, or 0 at the base date. */
  readonly follows: number;
  readonly definitionVersion: number;
  readonly engineVersion: number;
  readonly status: LevelStatus;
  readonly levels: readonly PublishedLevel[];
}

export const LevelsPublished = new EventType<Publication>({
  name: 'LevelsPublished',
  describe: ({ index, from, to, status, inputsAt }) => ({
    index,
    sentence: `Published ${index} for ${from === to ? from : `${from} to ${to}`}, ${status}, from the facts at position ${inputsAt}.`,
  }),
});
