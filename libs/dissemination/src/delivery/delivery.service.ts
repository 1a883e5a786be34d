import { createHash, randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { OWNER } from '@plumbline/access';
import { toDay } from '@plumbline/calendar';
import {
  EventStore,
  Locks,
  NO_PROGRESS,
  type Origin,
  type Progress,
  ReadModels,
  type UncommittedEvent,
} from '@plumbline/event-log';
import { Embargo } from '@plumbline/governance';
import { IndexRepository, type PublicationRow } from '@plumbline/indexes';
import { messageOf } from '@plumbline/refusal';
import { DailyFiles } from '../files/daily-files';
import { type Destination, DESTINATIONS_FILE, parseDestinations } from './destinations';
import { DELIVERIES_STREAM, type Delivery, DeliveryFailed, FilesDelivered } from './events';
import { openTransport, type Transport } from './transports';

export const SETTINGS = Symbol('the files of the data folder');

export interface Settings {
  read(name: string): string | undefined;
}

export interface DeliveryOutcome {
  readonly destination: string;
  readonly files: number;
  readonly failure?: string;
}

export interface DeliveryOptions {
  /** Without one, a delivery is in the name of whoever published the day. */
  readonly origin?: Origin;
  readonly progress?: Progress;
  /** Ends the delivery after the day in hand. */
  readonly signal?: AbortSignal;
}

/** Sends each destination the days that it does not hold yet. What is due is read from the log, so nothing is lost in a crash. */
@Injectable()
export class DeliveryService {
  private readonly delivered = new Map<string, Delivery>();
  /** Those of them from which the embargo kept something. */
  private readonly incomplete = new Map<string, Delivery>();
  private readonly failures = new Map<string, string>();
  private streamVersion = 0;

  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly locks: Locks,
    private readonly indexes: IndexRepository,
    private readonly files: DailyFiles,
    private readonly embargo: Embargo,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  hasDestinations(): boolean {
    return this.settings.read(DESTINATIONS_FILE) !== undefined;
  }

  destinations(): Destination[] {
    return parseDestinations(this.settings.read(DESTINATIONS_FILE));
  }

  deliver(
    destination: Destination,
    { origin, progress = NO_PROGRESS, signal }: DeliveryOptions,
  ): Promise<DeliveryOutcome> {
    const { name } = destination;
    return this.locks.holding(DELIVERIES_STREAM, async () => {
      const knownAt = await this.models.catchUp();
      await this.readStream();
      let [files, by] = [0, origin ?? ownOrigin()];
      let transport: Transport | undefined;
      try {
        for await (const { publication, date } of this.due(destination, knownAt)) {
          if (signal?.aborted) break;
          by = origin ?? ownOrigin(publication);
          const { current, withheld } = await this.files.of(publication.index, toDay(date), knownAt);
          const { index, version } = current;
          const held = this.delivered.get(keyOf(name, index, date));
          const fresh = held?.version === version ? [] : current.files;
          progress(`Delivering ${index} for ${date} to ${name}`);
          for (const file of fresh) await (transport ??= await openTransport(destination)).put(file);
          const sent = fresh.map((file) => ({
            name: file.name,
            sha256: createHash('sha256').update(file.text).digest('hex'),
          }));
          await this.record(
            FilesDelivered.of({
              destination: name,
              index,
              date,
              version,
              publication: publication.publication,
              ...(withheld.length > 0 && { withheld }),
              ...(held?.publication === publication.publication && { afterAnnouncement: true }),
              files: sent,
            }),
            by,
          );
          files += sent.length;
        }
        return { destination: name, files };
      } catch (error) {
        const reason = messageOf(error).slice(0, 500);
        // A server that is down for a day must not fill the log with the same line.
        if (this.failures.get(name) !== reason) await this.record(DeliveryFailed.of({ destination: name, reason }), by);
        return { destination: name, files, failure: reason };
      } finally {
        transport?.close();
      }
    });
  }

  private async *due(
    { name, indexes, from }: Destination,
    knownAt: number,
  ): AsyncGenerator<{ publication: PublicationRow; date: string }> {
    for (const wanted of indexes) {
      const { index } = await this.indexes.named(wanted, knownAt);
      const announced = await this.announcedSince(name, index, knownAt);
      for (const publication of await this.indexes.publicationsFrom(index, toDay(from), knownAt)) {
        const isSent = (date: string): boolean =>
          this.delivered.get(keyOf(name, index, date))?.publication === publication.publication &&
          !announced.includes(date);
        const isReissued = announced.some((date) => date >= publication.from && date <= publication.to);
        if (!isReissued && isSent(publication.from) && isSent(publication.to)) continue;
        const dates = new Set((await this.indexes.levelsIn([publication])).map(({ date }) => date));
        for (const date of dates) if (date >= from && !isSent(date)) yield { publication, date };
      }
    }
  }

  /** The days that a destination was sent without something that has been announced since. */
  private async announcedSince(destination: string, index: string, knownAt: number): Promise<string[]> {
    const own = [...this.incomplete.values()].filter(
      (each) => each.destination === destination && each.index === index,
    );
    if (own.length === 0) return [];
    const disclosed = await this.embargo.disclosed(index, knownAt);
    return own.filter(({ withheld }) => withheld?.some((subject) => disclosed.has(subject))).map(({ date }) => date);
  }

  private async record(event: UncommittedEvent, origin: Origin): Promise<void> {
    await this.store.append(DELIVERIES_STREAM, this.streamVersion, [event], origin);
    await this.readStream();
  }

  private async readStream(): Promise<void> {
    for await (const event of this.store.readStream(DELIVERIES_STREAM, this.streamVersion)) {
      this.streamVersion = event.streamVersion;
      if (DeliveryFailed.is(event)) this.failures.set(event.data.destination, event.data.reason);
      if (!FilesDelivered.is(event)) continue;
      const { destination, index, date, withheld } = event.data;
      const [key, delivery] = [keyOf(destination, index, date), { ...event.data, files: [] }];
      this.delivered.set(key, delivery);
      if (withheld) this.incomplete.set(key, delivery);
      else this.incomplete.delete(key);
      this.failures.delete(destination);
    }
  }
}

function keyOf(destination: string, index: string, date: string): string {
  return `${destination} ${index} ${date}`;
}

/** Destinations belong to the data folder, and so to its owner. */
function ownOrigin(publication?: PublicationRow): Origin {
  return {
    actor: publication?.actor ?? OWNER.name,
    cause: { command: 'deliver', id: randomUUID(), position: publication?.position },
  };
}
