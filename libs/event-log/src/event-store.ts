import { randomUUID } from 'node:crypto';
import { messageOf, Refusal } from '@plumbline/refusal';
import { canonicalJson } from './canonical-json';
import type { Description, Draft, EventType, LoggedEvent, Origin } from './event';
import type { EventLog, StoredEvent } from './event-log';

/** The stored text of an event. The position is left out, as it is not known until the append. */
interface Envelope extends Draft, Origin {
  readonly id: string;
  readonly stream: string;
  readonly streamVersion: number;
  readonly time: string;
  readonly schemaVersion: number;
}

export class UnreadableEvent extends Refusal {
  constructor(
    readonly position: number,
    why: string,
  ) {
    super('unavailable', `event ${position} is unreadable: ${why}`);
  }
}

const EVENTS_PER_READ = 500;

/** Typed events over a log. Every read path goes through `decode`, so every one of them upcasts. */
export class EventStore {
  private readonly types: ReadonlyMap<string, EventType>;

  constructor(
    readonly log: EventLog,
    types: readonly EventType[],
    private readonly onAppended: () => void = () => undefined,
  ) {
    this.types = new Map(types.map((type) => [type.name, type]));
  }

  /** Returns the position of the last event. */
  async append(stream: string, expectedVersion: number, drafts: readonly Draft[], origin: Origin): Promise<number> {
    const { actor, cause } = origin;
    const time = new Date().toISOString();
    const events = drafts.map(({ type, data }, offset) => {
      const id = randomUUID();
      const versions = { streamVersion: expectedVersion + offset + 1, schemaVersion: this.typeNamed(type).version };
      const envelope: Envelope = { id, type, stream, ...versions, time, actor, cause, data };
      return { id, type, text: canonicalJson(envelope) };
    });
    const position = await this.log.append(stream, expectedVersion, events);
    this.onAppended();
    return position;
  }

  /** For events that mean nothing without the last of them. They go in one append if they fit, else one by one. */
  async appendLarge(
    stream: string,
    expectedVersion: number,
    drafts: readonly Draft[],
    origin: Origin,
  ): Promise<number> {
    try {
      return await this.append(stream, expectedVersion, drafts, origin);
    } catch (error) {
      if (!(error instanceof Refusal && error.kind === 'too-large')) throw error;
    }
    let position = 0;
    for (const [offset, draft] of drafts.entries())
      position = await this.append(stream, expectedVersion + offset, [draft], origin);
    return position;
  }

  async *readStream(
    stream: string,
    afterVersion: number = 0,
    throughVersion: number = Infinity,
  ): AsyncGenerator<LoggedEvent> {
    for (let after = afterVersion; after < throughVersion;) {
      const stored = await this.log.readStream(stream, {
        after,
        limit: Math.min(EVENTS_PER_READ, throughVersion - after),
      });
      if (stored.length === 0) return;
      for (const event of stored) yield this.decode(event);
      after += stored.length;
    }
  }

  async at(position: number): Promise<LoggedEvent | undefined> {
    const [stored] = await this.log.readAll({ after: position - 1, limit: 1 });
    return stored?.position === position ? this.decode(stored) : undefined;
  }

  decode({ position, stream, streamVersion, text }: StoredEvent): LoggedEvent {
    try {
      const { type: name, schemaVersion, data, actor, cause, time } = JSON.parse(text) as Envelope;
      const type = this.typeNamed(name);
      if (!(schemaVersion >= 1 && schemaVersion <= type.version)) {
        throw new RangeError(`this release reads ${name} up to version ${type.version}, not ${schemaVersion}`);
      }
      return {
        position,
        stream,
        streamVersion,
        type: name,
        time,
        actor,
        cause,
        data: type.upcast(data, schemaVersion),
      };
    } catch (error) {
      throw new UnreadableEvent(position, messageOf(error));
    }
  }

  describe({ type, data }: Draft): Description {
    return this.typeNamed(type).describe(data);
  }

  private typeNamed(name: string): EventType {
    const type = this.types.get(name);
    if (!type) throw new RangeError(`this release knows no event called ${name}`);
    return type;
  }
}
