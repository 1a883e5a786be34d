import type { User } from '@plumbline/access';

export const TOPICS = ['votes', 'levels', 'deliveries', 'announcements'] as const;
export type Topic = (typeof TOPICS)[number];

/**
 * One thing to tell people. Mail is read outside the platform, where no reading is recorded, so a notice names what
 * waits and never says why. Only an announcement, which is public, carries any text.
 */
export interface Notice {
  readonly topic: Topic;
  /** A recipient is told of each key once. */
  readonly key: string;
  /** For an email. */
  readonly sentence: string;
  /** For a webhook. */
  readonly item: Readonly<Record<string, unknown>>;
  /** Of an announcement. A new recipient is not sent those that came before it. */
  readonly position?: number;
  isFor(user: User): boolean;
}

export function isOperator({ roles }: User): boolean {
  return roles.includes('operator');
}
