import { Injectable } from '@nestjs/common';
import { Directory } from '@plumbline/access';
import { EventStore, Locks, type LoggedEvent, type Origin, type UncommittedEvent } from '@plumbline/event-log';
import { quoted, Refusal } from '@plumbline/refusal';
import { SignOffEnded, SignOffGiven, type SignOffTerms } from './events';

const STREAM = 'sign-offs';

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

@Injectable()
export class SignOffRepository {
  constructor(
    private readonly store: EventStore,
    private readonly locks: Locks,
    private readonly directory: Directory,
  ) {}

  async all(knownAt?: number): Promise<SignOff[]> {
    const events = await this.store.wholeStream(STREAM, knownAt);
    if (events.length === 0) return [];
    const ended = new Set(SignOffEnded.among(events).map(({ data }) => data.id));
    const operators = (await this.directory.active(knownAt)).filter(({ roles }) => roles.includes('operator'));
    return SignOffGiven.among(events).map(({ data, actor, time, position }) => ({
      ...{ ...data, operator: actor, time, position },
      status: ended.has(data.id) ? 'ended' : operators.some(({ name }) => name === actor) ? 'standing' : 'lapsed',
    }));
  }

  /** Appends what `decide` gives, unless an earlier try of the command did, and returns the sign-off that it names. */
  record(
    origin: Origin,
    decide: (all: readonly SignOff[]) => UncommittedEvent<{ readonly id: string }>,
  ): Promise<SignOff> {
    return this.locks.holding(STREAM, async () => {
      const events = (await this.store.wholeStream(STREAM)) as LoggedEvent<{ readonly id: string }>[];
      const earlier = events.find(({ cause }) => cause.id === origin.cause.id);
      const event = earlier ?? decide(await this.all());
      if (!earlier) await this.store.append(STREAM, events.length, [event], origin);
      return named(event.data.id, await this.all());
    });
  }
}

export function named(id: string, all: readonly SignOff[]): SignOff {
  const signOff = all.find((each) => each.id === id);
  if (!signOff)
    throw new Refusal('not-found', `there is no sign-off ${quoted(id)}; \`plumbline schedules\` lists them`);
  return signOff;
}
