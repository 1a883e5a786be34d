import { MOST_ITEMS } from '../channels/message';
import { type Notice, type Topic, TOPICS } from '../notices/notice';

const FIRST_WAIT_MS = 30_000;
const LONGEST_WAIT_MS = 15 * 60_000;
/** Notices that keep coming hold a message back for at most this many quiet periods. */
const MOST_QUIET_PERIODS = 5;

/** It is stored before it is sent, so that a repeat after a crash has the same id. */
export interface UnsentMessage {
  readonly id: string;
  readonly time: string;
  readonly topic: Topic;
  readonly keys: readonly string[];
  readonly failure?: { readonly count: number; readonly reason: string; readonly retryAt: number };
}

/** What one recipient has been told, and has yet to be. It holds keys, and no address or text. */
export interface Outbox {
  /** Announcements up to this position are not for it. */
  readonly after: number;
  readonly told: readonly string[];
  /** The keys that it has not been told, and when each was first seen. */
  readonly untold: Readonly<Record<string, number>>;
  readonly message?: UnsentMessage;
}

export function emptyOutbox(knownAt: number): Outbox {
  return { after: knownAt, told: [], untold: {} };
}

/**
 * Takes in the notices that are for the recipient now. One that has gone is forgotten, and leaves the unsent message.
 * That message keeps its id, and never gains a notice, so a receiver that drops it as a repeat misses nothing.
 */
export function withNotices(outbox: Outbox, notices: readonly Notice[], lastAnnounced: number, now: Date): Outbox {
  const current = notices.filter(({ position = Infinity }) => position > outbox.after);
  const [keys, told] = [new Set(current.map(({ key }) => key)), new Set(outbox.told)];
  const untold = current.filter(({ key }) => !told.has(key));
  const unsent = outbox.message?.keys.filter((key) => keys.has(key)) ?? [];
  // Moving on keeps a later entitlement from bringing old announcements with it.
  const isUpToDate = untold.every(({ position }) => position === undefined);
  return {
    after: isUpToDate ? Math.max(outbox.after, lastAnnounced) : outbox.after,
    told: outbox.told.filter((key) => keys.has(key)),
    untold: Object.fromEntries(untold.map(({ key }) => [key, outbox.untold[key] ?? now.getTime()])),
    message: outbox.message && unsent.length > 0 ? { ...outbox.message, keys: unsent } : undefined,
  };
}

/** The first topic that has been quiet for long enough, with all its untold keys. */
export function nextMessage(
  { untold }: Outbox,
  notices: readonly Notice[],
  now: Date,
  quietMs: number,
): Pick<UnsentMessage, 'topic' | 'keys'> | undefined {
  for (const topic of TOPICS) {
    const keys = notices.filter((notice) => notice.topic === topic && notice.key in untold).map(({ key }) => key);
    const ages = keys.map((key) => Math.abs(now.getTime() - (untold[key] ?? 0)));
    // Levels are all found at once, by a check whose result would only grow stale.
    const wait = topic === 'levels' ? 0 : quietMs;
    if (keys.length > 0 && (ages.every((age) => age >= wait) || ages.some((age) => age >= wait * MOST_QUIET_PERIODS)))
      // A subscriber is sent every announcement, and never a count of the rest.
      return { topic, keys: topic === 'announcements' ? keys.slice(0, MOST_ITEMS) : keys };
  }
  return undefined;
}

export function afterSending({ after, told, untold }: Outbox, { keys }: UnsentMessage): Outbox {
  const sent = new Set(keys);
  return {
    after,
    told: [...told, ...keys],
    untold: Object.fromEntries(Object.entries(untold).filter(([key]) => !sent.has(key))),
  };
}

export function afterFailure(outbox: Outbox, message: UnsentMessage, reason: string, now: Date): Outbox {
  const earlier = message.failure?.count ?? 0;
  const retryAt = now.getTime() + Math.min(FIRST_WAIT_MS * 2 ** earlier, LONGEST_WAIT_MS);
  return { ...outbox, message: { ...message, failure: { count: earlier + 1, reason, retryAt } } };
}
