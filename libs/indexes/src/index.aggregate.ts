import { isoDate } from '@plumbline/calendar';
import type { Decision, RunDay } from '@plumbline/engine';
import { canonicalJson, type UncommittedEvent } from '@plumbline/event-log';
import { type Definition, withRevision, withStatedRevision } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import {
  type Confirmation,
  DayConfirmed,
  DecisionTookEffect,
  IndexDefined,
  LevelsPublished,
  LevelsRestated,
  RebalanceDecided,
  type VersionedDefinition,
} from './events';
import { publicationOf, type StoredIndexRules } from './publication/publication-events';
import type { PublicationReadiness } from './publication/publication-readiness';

/** What commands need to know of an index's stream. */
export interface IndexAggregate {
  readonly streamVersion: number;
  /** Of its last event. */
  readonly position: number;
  readonly defined?: VersionedDefinition;
  /** The last publication: its position, and its last day. */
  readonly published?: { readonly position: number; readonly to: string };
  readonly decisions: readonly { readonly decision: Decision; readonly decidedAt: number }[];
  readonly confirmations: readonly { readonly concerns: readonly string[]; readonly position: number }[];
}

export const NEW_INDEX: IndexAggregate = { streamVersion: 0, position: 0, decisions: [], confirmations: [] };

export function evolve(
  before: IndexAggregate,
  event: UncommittedEvent & { readonly position: number },
): IndexAggregate {
  const { position } = event;
  const state = { ...before, streamVersion: before.streamVersion + 1, position };
  if (IndexDefined.is(event)) return { ...state, defined: event.data };
  if (LevelsPublished.is(event)) return { ...state, published: { position, to: event.data.to } };
  if (LevelsRestated.is(event)) return { ...state, published: event.data.last };
  if (DecisionTookEffect.is(event))
    return { ...state, decisions: [...state.decisions, { decision: event.data.decision, decidedAt: position }] };
  if (DayConfirmed.is(event))
    return { ...state, confirmations: [...state.confirmations, { concerns: event.data.concerns, position }] };
  return state;
}

export function decideDefinition(
  { defined, published, streamVersion }: IndexAggregate,
  written: Definition,
): UncommittedEvent[] {
  const definition = withRevision(written, defined?.definition);
  if (defined && canonicalJson(withStatedRevision(defined.definition)) === canonicalJson(definition)) return [];
  // Once the committee is involved, a new definition could change its quorum behind its back.
  if (defined && streamVersion > defined.version) {
    const why = published ? 'has published levels' : 'is before the committee';
    throw new Refusal(
      'conflict',
      `${definition.id} ${why}, so a change of its definition needs a methodology proposal`,
    );
  }
  return [IndexDefined.of({ definition, version: (defined?.version ?? 0) + 1 })];
}

/** The events that publish one batch of days, following the last publication. */
export function decidePublication(
  { published }: IndexAggregate,
  rules: StoredIndexRules,
  days: readonly RunDay[],
  inputsAt: number,
): UncommittedEvent[] {
  const { rebalances, publication } = publicationOf(rules, { inputsAt, follows: published?.position ?? 0 }, days);
  if (published && publication.from <= published.to)
    throw new Refusal('conflict', `${publication.index} is published to ${published.to} already`);
  return [...rebalances.map((rebalance) => RebalanceDecided.of(rebalance)), LevelsPublished.of(publication)];
}

/** An operator can confirm a move, a missing input or an old revision for the next day. A rebalance or a delay is the committee's. */
export function decideConfirmation(
  { next, holds = [], reason: waitsFor }: PublicationReadiness,
  { index, date, reason }: Omit<Confirmation, 'concerns'>,
): UncommittedEvent<Confirmation> {
  const keys = holds
    .filter(({ kind }) => kind === 'input' || kind === 'move' || kind === 'revision')
    .map(({ key }) => key);
  if (next === undefined || isoDate(next) !== date || keys.length === 0)
    throw new Refusal(
      'conflict',
      `${index} has nothing for an operator to confirm on ${date}; it waits for ${waitsFor}`,
    );
  return DayConfirmed.of({ index, date, concerns: keys, reason });
}
