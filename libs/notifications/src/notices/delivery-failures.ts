import { Injectable } from '@nestjs/common';
import { DELIVERIES_STREAM, DeliveryFailed, DeliveryService, FilesDelivered } from '@plumbline/dissemination';
import { EventStore } from '@plumbline/event-log';
import { Refusal } from '@plumbline/refusal';
import { isOperator, type Notice } from './notice';

/** Follows the stream of deliveries, to know which destinations have had nothing since they failed. */
@Injectable()
export class DeliveryFailures {
  /** By destination, the first of its present run of failures. */
  private readonly failing = new Map<string, { readonly position: number; readonly time: string }>();
  private streamVersion = 0;

  constructor(
    private readonly store: EventStore,
    private readonly deliveries: DeliveryService,
  ) {}

  /** The reason is left out, as it can quote a server or a file. */
  async notices(): Promise<Notice[]> {
    for await (const event of this.store.readStream(DELIVERIES_STREAM, this.streamVersion)) {
      const { position, time, streamVersion } = event;
      if (FilesDelivered.is(event)) this.failing.delete(event.data.destination);
      if (DeliveryFailed.is(event) && !this.failing.has(event.data.destination))
        this.failing.set(event.data.destination, { position, time });
      this.streamVersion = streamVersion;
    }
    return [...this.failing]
      .filter(([destination]) => this.isStillListed(destination))
      .map(([destination, { position, time }]) => ({
        topic: 'deliveries',
        key: `delivery ${destination} ${position}`,
        sentence: `Files have not reached ${destination} since a failure at ${time}.`,
        item: { destination, since: time },
        isFor: isOperator,
      }));
  }

  private isStillListed(destination: string): boolean {
    try {
      return this.deliveries.destinations().some(({ name }) => name === destination);
    } catch (error) {
      // While the list has a fault, nothing is delivered to anyone.
      if (error instanceof Refusal) return true;
      throw error;
    }
  }
}
