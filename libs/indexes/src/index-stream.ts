import { type RunDay } from '@plumbline/engine';
import { canonicalJson, type Draft } from '@plumbline/event-log';
import type { Definition } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import { IndexDefined, LevelsPublished, RebalanceDecided, type VersionedDefinition } from './events';
import { publicationOf } from './publication-events';

/** What commands need to know of an index's stream. */
export interface IndexStream {
  readonly streamVersion: number;
  readonly defined?: VersionedDefinition;
  /** The last publication: its position, and its last day. */
  readonly published?: { readonly position: number; readonly to: string };
}

export const NEW_STREAM: IndexStream = { streamVersion: 0 };

export function evolve(state: IndexStream, event: Draft & { readonly position: number }): IndexStream {
  const streamVersion = state.streamVersion + 1;
  if (IndexDefined.is(event)) return { ...state, streamVersion, defined: event.data };
  if (LevelsPublished.is(event))
    return { ...state, streamVersion, published: { position: event.position, to: event.data.to } };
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

/** The events that publish days of one calendar month, following the last publication. */
export function decidePublication(
  { defined, published }: IndexStream,
  days: readonly RunDay[],
  inputsAt: number,
): Draft[] {
  if (!defined) throw new RangeError('Only a defined index can publish');
  const index = defined.definition.id;
  const pins = {
    index,
    inputsAt,
    follows: published?.position ?? 0,
    definitionVersion: defined.version,
    status: 'back-tested',
  } as const;
  const { rebalances, publication } = publicationOf(pins, days);
  if (published && publication.from <= published.to)
    throw new Refusal('conflict', `${index} is published to ${published.to} already`);
  return [...rebalances.map((rebalance) => RebalanceDecided.of(rebalance)), LevelsPublished.of(publication)];
}
