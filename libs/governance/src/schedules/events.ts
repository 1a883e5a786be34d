import { EventType } from '@plumbline/event-log';
import { listed } from '@plumbline/refusal';

export interface SignOffTerms {
  /** By default, all, and those that are defined later too. */
  readonly indexes?: readonly string[];
  /** HH:MM, on the clocks of `zone`. */
  readonly at: string;
  readonly zone: string;
  readonly reason: string;
}

export const SignOffGiven = new EventType<SignOffTerms & { readonly id: string }>({
  name: 'SignOffGiven',
  stream: 'sign-offs',
  meaning:
    'An operator gave a standing sign-off, under which indexes are published in their name at a set time each day.',
  describe: ({ id, indexes, at, zone, reason }) => ({
    index: indexes?.length === 1 ? indexes[0] : undefined,
    sentence: `Gave the standing sign-off ${id}, to publish ${indexes ? listed(indexes) : 'every index'} each day at ${at} (${zone}). Reason: ${reason}`,
  }),
});

export const SignOffEnded = new EventType<{ readonly id: string; readonly reason: string }>({
  name: 'SignOffEnded',
  stream: 'sign-offs',
  meaning: 'A standing sign-off was ended.',
  describe: ({ id, reason }) => ({ sentence: `Ended the standing sign-off ${id}. Reason: ${reason}` }),
});
