/** Why an event exists: the command that asked for it and, where there is one, the event that led to it. */
export interface Cause {
  readonly command: string;
  /** Shared by all the events of one command, and by its retries under one idempotency key. */
  readonly id: string;
  readonly position?: number;
}

export interface Origin {
  readonly actor: string;
  readonly cause: Cause;
}

/** An event that has been decided on and not yet appended. */
export interface UncommittedEvent<Data = unknown> {
  readonly type: string;
  readonly data: Data;
}

/** An event as it is read, with its data in the newest schema. */
export interface LoggedEvent<Data = unknown> extends UncommittedEvent<Data>, Origin {
  readonly position: number;
  readonly stream: string;
  readonly streamVersion: number;
  /** An ISO instant. */
  readonly time: string;
}

/** How an event reads in the audit trail. */
export interface Description {
  readonly sentence: string;
  /** The index that it concerns, if one. */
  readonly index?: string;
}

/** Turns data of one schema version into the next. */
export type Upcaster = (older: never) => unknown;

export interface EventSchema<Data> {
  readonly name: string;
  /** The stream that holds such events. In its name, a part in capitals varies, as in `index-ID`. */
  readonly stream: string;
  /** What one such event records, in Markdown. The reference page of events is made from this. */
  readonly meaning: string;
  /** The first turns version 1 into 2, and so on. Stored events are never rewritten, so none is ever removed. */
  readonly upcasters?: readonly Upcaster[];
  describe(data: Data): Description;
}

export class EventType<Data = unknown> {
  readonly name: string;
  readonly stream: string;
  readonly meaning: string;
  readonly version: number;

  constructor(private readonly schema: EventSchema<Data>) {
    this.name = schema.name;
    this.stream = schema.stream;
    this.meaning = schema.meaning;
    this.version = (schema.upcasters?.length ?? 0) + 1;
  }

  of(data: Data): UncommittedEvent<Data> {
    return { type: this.name, data };
  }

  is<Event extends UncommittedEvent>(event: Event): event is Event & UncommittedEvent<Data> {
    return event.type === this.name;
  }

  among<Event extends UncommittedEvent>(events: readonly Event[]): (Event & UncommittedEvent<Data>)[] {
    return events.filter((event) => this.is(event));
  }

  upcast(data: unknown, version: number): Data {
    const steps = this.schema.upcasters?.slice(version - 1) ?? [];
    return steps.reduce<unknown>((older, step) => step(older as never), data) as Data;
  }

  describe(data: Data): Description {
    return this.schema.describe(data);
  }
}
