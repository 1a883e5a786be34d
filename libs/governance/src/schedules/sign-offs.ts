import { Injectable } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler, type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Directory } from '@plumbline/access';
import { isTimeZone } from '@plumbline/calendar';
import {
  type Draft,
  EventStore,
  EventType,
  Locks,
  type LoggedEvent,
  type Origin,
  type Page,
  type PageRequest,
  ReadModels,
  sliceOf,
} from '@plumbline/event-log';
import { IndexRecords } from '@plumbline/indexes';
import { listed, quoted, Refusal } from '@plumbline/refusal';

const STREAM = 'sign-offs';

export const SIGN_OFF_STATUSES = ['standing', 'ended', 'lapsed'] as const;

export interface SignOffTerms {
  /** By default, all, and those that are defined later too. */
  readonly indexes?: readonly string[];
  /** HH:MM, on the clocks of `zone`. */
  readonly at: string;
  readonly zone: string;
  readonly reason: string;
}

/** An operator's word that each day may be published in their name, once its time has come. */
export interface SignOff extends SignOffTerms {
  readonly id: string;
  readonly operator: string;
  readonly time: string;
  readonly position: number;
  /** It lapses while its operator is revoked, or is no operator. */
  readonly status: (typeof SIGN_OFF_STATUSES)[number];
}

export const SignOffGiven = new EventType<SignOffTerms & { readonly id: string }>({
  name: 'SignOffGiven',
  describe: ({ id, indexes, at, zone, reason }) => ({
    index: indexes?.length === 1 ? indexes[0] : undefined,
    sentence: `Gave the standing sign-off ${id}, to publish ${indexes ? listed(indexes) : 'every index'} each day at ${at} (${zone}). Reason: ${reason}`,
  }),
});

export const SignOffEnded = new EventType<{ readonly id: string; readonly reason: string }>({
  name: 'SignOffEnded',
  describe: ({ id, reason }) => ({ sentence: `Ended the standing sign-off ${id}. Reason: ${reason}` }),
});

@Injectable()
export class SignOffs {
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
  record(origin: Origin, decide: (all: readonly SignOff[]) => Draft<{ readonly id: string }>): Promise<SignOff> {
    return this.locks.holding(STREAM, async () => {
      const events = (await this.store.wholeStream(STREAM)) as LoggedEvent<{ readonly id: string }>[];
      const earlier = events.find(({ cause }) => cause.id === origin.cause.id);
      const draft = earlier ?? decide(await this.all());
      if (!earlier) await this.store.append(STREAM, events.length, [draft], origin);
      return named(draft.data.id, await this.all());
    });
  }
}

function named(id: string, all: readonly SignOff[]): SignOff {
  const signOff = all.find((each) => each.id === id);
  if (!signOff)
    throw new Refusal('not-found', `there is no sign-off ${quoted(id)}; \`plumbline schedules\` lists them`);
  return signOff;
}

export class GiveSignOff extends Command<SignOff> {
  constructor(
    readonly terms: SignOffTerms,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(GiveSignOff)
export class GiveSignOffHandler implements ICommandHandler<GiveSignOff> {
  constructor(
    private readonly models: ReadModels,
    private readonly records: IndexRecords,
    private readonly signOffs: SignOffs,
  ) {}

  async execute({ terms: { indexes: names, at, zone, reason }, origin }: GiveSignOff): Promise<SignOff> {
    if (!isTimeZone(zone))
      throw new Refusal('invalid', `${quoted(zone)} is not a time zone, such as America/New_York or Europe/London`);
    const knownAt = await this.models.catchUp();
    const rows = names && (await Promise.all(names.map((name) => this.records.named(name, knownAt))));
    const indexes = rows && [...new Set(rows.map(({ index }) => index))];
    return this.signOffs.record(origin, (all) =>
      SignOffGiven.of({ id: `S${all.length + 1}`, indexes, at, zone, reason }),
    );
  }
}

export class EndSignOff extends Command<SignOff> {
  constructor(
    readonly id: string,
    readonly reason: string,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(EndSignOff)
export class EndSignOffHandler implements ICommandHandler<EndSignOff> {
  constructor(private readonly signOffs: SignOffs) {}

  execute({ id, reason, origin }: EndSignOff): Promise<SignOff> {
    return this.signOffs.record(origin, (all) => {
      if (named(id, all).status === 'ended') throw new Refusal('conflict', `${id} has been ended already`);
      return SignOffEnded.of({ id, reason });
    });
  }
}

export class ListSignOffs extends Query<Page<SignOff>> {
  constructor(
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListSignOffs)
export class ListSignOffsHandler implements IQueryHandler<ListSignOffs> {
  constructor(private readonly signOffs: SignOffs) {}

  async execute({ page, knownAt }: ListSignOffs): Promise<Page<SignOff>> {
    return sliceOf(await this.signOffs.all(knownAt), page);
  }
}
