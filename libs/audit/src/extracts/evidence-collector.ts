import { Injectable } from '@nestjs/common';
import { USERS_STREAM } from '@plumbline/access';
import { parentTickersOf } from '@plumbline/engine';
import { EventStore, type LoggedEvent, type StoredEvent } from '@plumbline/event-log';
import {
  type Evidence,
  History,
  memberEventsOf,
  openingsOf,
  PARENT_EVENTS,
  type Period,
  wholeStreamsOf,
} from '@plumbline/extracts';
import { IndexRepository, LevelsRestated, LevelsStaged, OfficialStates, streamOf } from '@plumbline/indexes';
import { InputCollector, type Reading } from './input-collector';

export interface ExtractOrder extends Period {
  /** Recalculates from the base date, and not from the period's opening state. */
  readonly fromBase?: boolean;
}

export interface Gathered extends Evidence {
  /** The lengths of the streams that were taken whole. */
  readonly lengths: Readonly<Record<string, number>>;
}

/** Collects what an extract of one index and period is to show. */
@Injectable()
export class EvidenceCollector {
  constructor(
    private readonly store: EventStore,
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly inputs: InputCollector,
  ) {}

  async gather(index: string, order: ExtractOrder, reading: Reading): Promise<Gathered> {
    const { knownAt, check } = reading;
    const events: StoredEvent[] = [];
    const streams = new Map<string, LoggedEvent[]>();
    const lengths = new Map<string, number>();
    const add = (stored: StoredEvent): void => {
      check(stored);
      const event = this.store.decode(stored);
      events.push(stored);
      if (!streams.get(stored.stream)?.push(event)) streams.set(stored.stream, [event]);
    };
    const take = async (stream: string, types?: readonly string[]): Promise<void> => {
      const stored = await this.store.storedStream(stream, knownAt);
      for (const event of stored) if (types?.includes(event.type) ?? true) add(event);
      if (!types) lengths.set(stream, stored.length);
      for (const { data } of LevelsRestated.among(streams.get(stream) ?? []))
        await take(data.staged.stream, types && [LevelsStaged.name]);
    };

    for (const stream of wholeStreamsOf(index)) await take(stream);
    const history = new History(index, streams);
    for (const ticker of parentTickersOf(history.rules())) {
      const parent = await this.indexes.owner(ticker, knownAt);
      if (parent && !streams.has(streamOf(parent.index))) await take(streamOf(parent.index), PARENT_EVENTS);
    }
    const users = await this.store.storedStream(USERS_STREAM, knownAt);
    const decoded = users.map((event) => this.store.decode(event));
    const members = new Set(memberEventsOf(history.events, decoded).map(({ position }) => position));
    for (const event of users) if (members.has(event.position)) add(event);

    const openings = order.fromBase
      ? new Map<never, never>()
      : await openingsOf(history, order, (position) => this.states.after(position));
    const inputs = await this.inputs.gather({ index, streams, openings, period: order }, reading);
    for (const event of inputs.events) add(event);
    return {
      ...{ index, streams, openings, imports: inputs.imports },
      events: events.sort((a, b) => a.position - b.position),
      lengths: Object.fromEntries([...lengths, ...inputs.lengths]),
    };
  }
}
