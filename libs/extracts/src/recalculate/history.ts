import type { LoggedEvent } from '@plumbline/event-log/plain';
import {
  DecisionTookEffect,
  IndexDefined,
  LevelsPublished,
  LevelsRestated,
  LevelsStaged,
  type Publication,
  type Rebalance,
  RebalanceDecided,
  type StoredIndexRules,
  streamOf,
} from '@plumbline/indexes/plain';
import { Discrepancy } from '@plumbline/seals';

/** Events by the name of their stream, each list in its order. */
export type Streams = ReadonlyMap<string, readonly LoggedEvent[]>;

/** A publication, and when it stood. */
export interface Issue extends Publication {
  /** Of the event that holds it. */
  readonly position: number;
  /** That event, or the restatement that brought it in. */
  readonly madeKnownBy: LoggedEvent;
  readonly rebalances: readonly Rebalance[];
  /** The position of the restatement that replaced it. */
  until?: number;
}

/** What one index has defined, decided and published, folded from its events. */
export class History {
  readonly events: readonly LoggedEvent[];
  /** Oldest first, with those that were replaced. */
  readonly issues: Issue[] = [];

  constructor(
    readonly index: string,
    streams: Streams,
  ) {
    this.events = streams.get(streamOf(index)) ?? [];
    this.events.forEach((event, at) => {
      if (LevelsPublished.is(event)) this.add(event, event, this.events, at);
      if (!LevelsRestated.is(event)) return;
      for (const issue of this.issues) if (issue.to >= event.data.from) issue.until ??= event.position;
      const staged = streams.get(event.data.staged.stream) ?? [];
      staged.forEach((each, place) => {
        if (LevelsStaged.is(each)) this.add(each, event, staged, place);
      });
      const { last } = event.data;
      if (last && !this.issues.some(({ position }) => position === last.position))
        throw new Discrepancy(`event ${last.position}, the last publication after event ${event.position}, is missing`);
    });
  }

  /** By default, with every decision. */
  rules(decisions?: number): StoredIndexRules {
    const defined = IndexDefined.among(this.events).at(-1);
    if (!defined) throw new Discrepancy(`the event that defines ${this.index} is missing`);
    const taken = DecisionTookEffect.among(this.events).map(({ data }) => data.decision);
    return { ...defined.data, decisions: taken.slice(0, decisions) };
  }

  private add(
    holder: LoggedEvent<Publication>,
    madeKnownBy: LoggedEvent,
    stream: readonly LoggedEvent[],
    at: number,
  ): void {
    const { position, data } = holder;
    if (data.follows !== 0 && !this.issues.findLast((issue) => issue.position === data.follows))
      throw new Discrepancy(`event ${data.follows}, the publication that event ${position} follows, is missing`);
    const decided = RebalanceDecided.among(stream.slice(at - (data.decided ?? 0), at));
    this.issues.push({ ...data, position, madeKnownBy, rebalances: decided.map((event) => event.data) });
  }
}
