import { randomUUID } from 'node:crypto';
import { counted } from '@plumbline/refusal';
import type { Notice, Topic } from '../notices/notice';

/** A longer message lists this many, and counts the rest. */
export const MOST_ITEMS = 50;

export interface Message {
  /** The same at each attempt, so that a receiver can drop a repeat. */
  readonly id: string;
  readonly time: string;
  readonly type: string;
  readonly subject: string;
  readonly text: string;
  readonly data: { readonly user: string; readonly count: number; readonly items: readonly unknown[] };
}

interface Wording {
  readonly type: string;
  readonly subject: (count: number) => string;
  readonly advice: string;
}

// A subject has only these words and a count, so nothing that a user typed reaches a header.
const WORDINGS: Readonly<Record<Topic, Wording>> = {
  votes: {
    type: 'votes.due',
    subject: (count) => `${counted(count, 'proposal waits', 'proposals wait')} for your vote`,
    advice: 'Read each with `plumbline proposal ID`, and vote with `plumbline vote`.',
  },
  levels: {
    type: 'levels.waiting',
    subject: (count) => `${counted(count, 'warning')} of held, stopped or overdue levels`,
    advice: '`plumbline indexes` says what each index waits for.',
  },
  deliveries: {
    type: 'deliveries.failed',
    subject: (count) => `delivery to ${counted(count, 'destination')} failed`,
    advice: '`plumbline deliver` tries again, and says why it fails.',
  },
  announcements: {
    type: 'announcements.made',
    subject: (count) => counted(count, 'announcement'),
    advice: '`plumbline announcements` lists every announcement in full.',
  },
};

export function newMessageId(): string {
  return `msg_${randomUUID().replaceAll('-', '')}`;
}

export function messageAbout(
  { id, time, topic }: { readonly id: string; readonly time: string; readonly topic: Topic },
  notices: readonly Notice[],
  user: string,
  consoleUrl?: string,
): Message {
  const { type, subject, advice } = WORDINGS[topic];
  const shown = notices.slice(0, MOST_ITEMS);
  const more = notices.length - shown.length;
  const paragraphs = [
    shown.map(({ sentence }) => sentence).join(topic === 'announcements' ? '\n\n' : '\n'),
    ...(more > 0 ? [`And ${more} more.`] : []),
    advice,
    ...(consoleUrl === undefined ? [] : [`The console is at ${consoleUrl}`]),
  ];
  return {
    id,
    time,
    type,
    subject: `Plumbline: ${subject(notices.length)}`,
    text: `${paragraphs.join('\n\n')}\n`,
    data: { user, count: notices.length, items: shown.map(({ item }) => item) },
  };
}

export function testMessage(user: string, now: Date): Message {
  return {
    id: newMessageId(),
    time: now.toISOString(),
    type: 'notifications.test',
    subject: 'Plumbline: a test message',
    text: `An operator sent this to try the notifications of ${user}. There is nothing to do.\n`,
    data: { user, count: 0, items: [] },
  };
}
