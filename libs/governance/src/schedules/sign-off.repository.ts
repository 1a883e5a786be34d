import { Injectable } from '@nestjs/common';
import { Directory } from '@plumbline/access';
import { EventStore, Locks, type LoggedEvent, type Origin, type UncommittedEvent } from '@plumbline/event-log';
import { foldSignOffs, type SignOff, signOffNamed } from './sign-offs.aggregate';

const STREAM = 'sign-offs';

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
    const operators = (await this.directory.active(knownAt)).filter(({ roles }) => roles.includes('operator'));
    return foldSignOffs(
      events,
      operators.map(({ name }) => name),
    );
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
      return signOffNamed(event.data.id, await this.all());
    });
  }
}
