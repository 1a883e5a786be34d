import { isTimeZone } from '@plumbline/calendar';
import type { LoggedEvent, UncommittedEvent } from '@plumbline/event-log';
import { invalid, quoted, Refusal } from '@plumbline/refusal';
import { SignOffEnded, SignOffGiven, type SignOffTerms } from './events';

export const SIGN_OFF_STATUSES = ['standing', 'ended', 'lapsed'] as const;

/** An operator's word that each day may be published in their name, once its time has come. */
export interface SignOff extends SignOffTerms {
  readonly id: string;
  readonly operator: string;
  readonly time: string;
  readonly position: number;
  /** It lapses while its operator is revoked, or is no operator. */
  readonly status: (typeof SIGN_OFF_STATUSES)[number];
}

/** `operators` are the names of those who have that role now. */
export function foldSignOffs(events: readonly LoggedEvent[], operators: readonly string[]): SignOff[] {
  const ended = new Set(SignOffEnded.among(events).map(({ data }) => data.id));
  return SignOffGiven.among(events).map(({ data, actor, time, position }) => ({
    ...{ ...data, operator: actor, time, position },
    status: ended.has(data.id) ? 'ended' : operators.includes(actor) ? 'standing' : 'lapsed',
  }));
}

export function decideSignOff(all: readonly SignOff[], terms: SignOffTerms): UncommittedEvent<{ readonly id: string }> {
  if (!isTimeZone(terms.zone))
    throw invalid(`${quoted(terms.zone)} is not a time zone, such as America/New_York or Europe/London`);
  return SignOffGiven.of({ id: `S${all.length + 1}`, ...terms });
}

export function decideSignOffEnd(
  all: readonly SignOff[],
  id: string,
  reason: string,
): UncommittedEvent<{ readonly id: string }> {
  if (signOffNamed(id, all).status === 'ended') throw new Refusal('conflict', `${id} has been ended already`);
  return SignOffEnded.of({ id, reason });
}

export function signOffNamed(id: string, all: readonly SignOff[]): SignOff {
  const signOff = all.find((each) => each.id === id);
  if (!signOff)
    throw new Refusal('not-found', `there is no sign-off ${quoted(id)}; \`plumbline schedules\` lists them`);
  return signOff;
}
