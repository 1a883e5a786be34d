import { isoDate, monthEnd } from '@plumbline/calendar';
import { ENGINE_VERSION, type RunDay } from '@plumbline/engine';
import { canonicalJson, type Draft } from '@plumbline/event-log';
import type { Definition } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import {
  IndexDefined,
  LevelsPublished,
  type Publication,
  type PublishedLevel,
  type VersionedDefinition,
} from './events';

/** What commands need to know of an index's stream. */
export interface IndexStream {
  readonly streamVersion: number;
  readonly defined?: VersionedDefinition;
  /** The last publication: its stream version, and its last day. */
  readonly published?: { readonly streamVersion: number; readonly to: string };
}

export const NEW_STREAM: IndexStream = { streamVersion: 0 };

export function evolve(state: IndexStream, event: Draft): IndexStream {
  const streamVersion = state.streamVersion + 1;
  if (IndexDefined.is(event)) return { ...state, streamVersion, defined: event.data };
  if (LevelsPublished.is(event)) return { ...state, streamVersion, published: { streamVersion, to: event.data.to } };
  return { ...state, streamVersion };
}

export function decideDefinition({ defined, published }: IndexStream, definition: Definition): Draft[] {
  if (defined && canonicalJson(defined.definition) === canonicalJson(definition)) return [];
  if (published) {
    throw new Refusal(
      'conflict',
      `${definition.id} has published levels, so a change of its definition needs a methodology proposal`,
    );
  }
  return [IndexDefined.of({ definition, version: (defined?.version ?? 0) + 1 })];
}

/** One event for days of one calendar month that follow the last publication. */
export function decidePublication(state: IndexStream, days: readonly RunDay[], inputsAt: number): Draft<Publication> {
  const { defined, published } = state;
  const [first, last] = [days[0], days.at(-1)];
  if (!defined || !first || !last) throw new RangeError('A publication needs a definition and a day');
  const from = isoDate(first.day);
  if (published && from <= published.to) {
    throw new Refusal('conflict', `${defined.definition.id} is published to ${published.to} already`);
  }
  return LevelsPublished.of({
    index: defined.definition.id,
    from,
    to: isoDate(last.day),
    inputsAt,
    follows: published?.streamVersion ?? 0,
    definitionVersion: defined.version,
    engineVersion: ENGINE_VERSION,
    status: 'back-tested',
    levels: publishedLevels(days),
  });
}

export function publishedLevels(days: readonly RunDay[]): PublishedLevel[] {
  return days.flatMap(({ day, levels }) =>
    levels.map(({ ticker, level, flags }) => ({
      date: isoDate(day),
      ticker,
      level,
      ...(flags.length > 0 && { flags }),
    })),
  );
}

export function byMonth(days: readonly RunDay[]): RunDay[][] {
  const months = new Map<number, RunDay[]>();
  for (const day of days) months.set(monthEnd(day.day), [...(months.get(monthEnd(day.day)) ?? []), day]);
  return [...months.values()];
}
