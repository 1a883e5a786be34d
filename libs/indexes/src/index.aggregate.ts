import { isoDate } from '@plumbline/calendar';
import {
  CONFIRMED_FLAG,
  type Decision,
  figureOf,
  type IndexState,
  isConfirmable,
  type PublicationHold,
  type RunDay,
} from '@plumbline/engine';
import { canonicalJson, type UncommittedEvent } from '@plumbline/event-log';
import { type Definition, withRevision, withStatedRevision } from '@plumbline/methodologies';
import { listed, Refusal } from '@plumbline/refusal';
import {
  type Confirmation,
  DayConfirmed,
  DecisionTookEffect,
  IndexDefined,
  LevelsPublished,
  LevelsRestated,
  type Publication,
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
  /** The levels that were published on a confirmation. Absent until there is one. */
  readonly confirmedLevels?: StoredIndexRules['confirmedLevels'];
}

export const NEW_INDEX: IndexAggregate = { streamVersion: 0, position: 0, decisions: [], confirmations: [] };

export function evolve(
  before: IndexAggregate,
  event: UncommittedEvent & { readonly position: number },
): IndexAggregate {
  const { position } = event;
  const state = { ...before, streamVersion: before.streamVersion + 1, position };
  if (IndexDefined.is(event)) return { ...state, defined: event.data };
  if (LevelsPublished.is(event))
    return { ...withConfirmedLevels(state, event.data), published: { position, to: event.data.to } };
  if (LevelsRestated.is(event)) return { ...state, published: event.data.last };
  if (DecisionTookEffect.is(event))
    return { ...state, decisions: [...state.decisions, { decision: event.data.decision, decidedAt: position }] };
  if (DayConfirmed.is(event))
    return { ...state, confirmations: [...state.confirmations, { concerns: event.data.concerns, position }] };
  return state;
}

function withConfirmedLevels(state: IndexAggregate, { levels }: Publication): IndexAggregate {
  const added = levels
    .filter(({ flags }) => flags?.includes(CONFIRMED_FLAG))
    .map(({ ticker, date }) => ({ ticker, date }));
  return added.length > 0 ? { ...state, confirmedLevels: [...(state.confirmedLevels ?? []), ...added] } : state;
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
  state?: IndexState,
): UncommittedEvent[] {
  const { rebalances, publication } = publicationOf(
    rules,
    { inputsAt, follows: published?.position ?? 0 },
    days,
    state,
  );
  if (published && publication.from <= published.to)
    throw new Refusal('conflict', `${publication.index} is published to ${published.to} already`);
  return [...rebalances.map((rebalance) => RebalanceDecided.of(rebalance)), LevelsPublished.of(publication)];
}

export interface ConfirmationRequest extends Omit<Confirmation, 'concerns'> {
  /** Confirms this series alone: its figure of `value`, or its absence if there is no `value`. */
  readonly series?: string;
  readonly value?: string;
}

export interface ConfirmationLimits {
  /** What the day waited for at the position where the operator looked. */
  readonly seen?: { readonly position: number; readonly holds: readonly PublicationHold[] };
  /** Under `fourEyes`: the positions of this operator's own imports. */
  readonly ownImports?: ReadonlySet<number>;
}

/** An operator can confirm a figure, a missing input or an old revision for the next day. A rebalance or a delay is the committee's. */
export function decideConfirmation(
  { next, holds = [], reason: waitsFor }: PublicationReadiness,
  request: ConfirmationRequest,
  { seen, ownImports }: ConfirmationLimits = {},
): UncommittedEvent<Confirmation> {
  const { index, date, reason, series, value } = request;
  if (series === undefined && value !== undefined)
    throw new Refusal('invalid', 'a value needs the series that it is of');
  const open = holds.filter(isConfirmable);
  if (next === undefined || isoDate(next) !== date || open.length === 0)
    throw new Refusal(
      'conflict',
      `${index} has nothing for an operator to confirm on ${date}; it waits for ${waitsFor}`,
    );
  const chosen = series === undefined ? open : holdsNamed(open, request, waitsFor);

  const seenKeys = new Set(seen?.holds.map(({ key }) => key));
  const unseen = chosen.filter(({ key }) => !seenKeys.has(key));
  if (seen && unseen.length > 0)
    throw new Refusal(
      'conflict',
      `${index} did not wait for this at position ${seen.position}, so nothing is confirmed: ${keysOf(unseen)}. Look again with \`plumbline publish --dry-run\``,
    );
  const own = chosen.filter(({ positions = [] }) => positions.some((position) => ownImports?.has(position)));
  if (own.length > 0)
    throw new Refusal(
      'forbidden',
      `${index} has fourEyes, and you imported what is behind this, so another operator must confirm it: ${keysOf(own)}`,
    );
  return DayConfirmed.of({ index, date, concerns: chosen.map(({ key }) => key), reason });
}

function holdsNamed(
  open: readonly PublicationHold[],
  { index, date, series, value }: ConfirmationRequest,
  waitsFor: string,
): PublicationHold[] {
  const own = open.filter((hold) => hold.series === series);
  const named = own.filter(({ values }) => (value === undefined ? !values : values?.includes(figureOf(Number(value)))));
  if (named.length > 0) return named;
  if (own.length === 0)
    throw new Refusal('conflict', `${index} does not wait on ${series ?? ''} on ${date}; it waits for ${waitsFor}`);
  const fault = value === undefined ? 'give the value that you confirm' : `it is not ${value}, so nothing is confirmed`;
  throw new Refusal('conflict', `${index} waits on ${keysOf(own)}; ${fault}`);
}

const KEYS_IN_FULL = 5;

function keysOf(holds: readonly PublicationHold[]): string {
  const more = holds.length > KEYS_IN_FULL ? [`${holds.length - KEYS_IN_FULL} more`] : [];
  return listed([...holds.slice(0, KEYS_IN_FULL).map(({ key }) => `"${key}"`), ...more]);
}
