import { messageOf, Refusal } from '@plumbline/refusal';
import type { Description, EventType, LoggedEvent, Origin, UncommittedEvent } from './event';

/** The stored text of an event. The position is left out, as it is not known until the append. */
export interface Envelope extends UncommittedEvent, Origin {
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

/** Turns stored text into typed events. Every read path goes through it, an extract's too, so each of them upcasts. */
export class EventReader {
  private readonly types: ReadonlyMap<string, EventType>;

  constructor(types: readonly EventType[]) {
    this.types = new Map(types.map((type) => [type.name, type]));
  }

  decodeText(position: number, text: string): LoggedEvent {
    try {
      const {
        type: name,
        schemaVersion,
        data,
        actor,
        cause,
        time,
        stream,
        streamVersion,
      } = JSON.parse(text) as Envelope;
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

  describe({ type, data }: UncommittedEvent): Description {
    return this.typeNamed(type).describe(data);
  }

  protected typeNamed(name: string): EventType {
    const type = this.types.get(name);
    if (!type) throw new RangeError(`this release knows no event called ${name}`);
    return type;
  }
}
