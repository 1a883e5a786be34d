import type { Topic } from '../notices/notice';
import type { Settings } from '../settings/settings';
import { sendEmail } from './email';
import type { Message } from './message';
import { sendWebhook } from './webhook';

export const CHANNELS = ['email', 'webhook'] as const;

/** A user on one channel. A user's two channels are told, and fail, apart. */
export interface Recipient {
  readonly id: string;
  readonly user: string;
  readonly channel: (typeof CHANNELS)[number];
  readonly topics: readonly Topic[];
  send(message: Message, now: Date): Promise<void>;
}

export interface RecipientOutcome extends Pick<Recipient, 'user' | 'channel'> {
  readonly sent: number;
  /** It holds no address or secret, as it is logged, and kept in backups as a command's answer. */
  readonly failure?: string;
}

export function recipientsOf({ smtp, recipients }: Settings): Recipient[] {
  return recipients.flatMap(({ user, email, webhook, topics }) => {
    const on = (channel: Recipient['channel'], send: Recipient['send']): Recipient[] => [
      { id: `${channel} ${user}`, user, channel, topics, send },
    ];
    return [
      ...(smtp && email !== undefined ? on('email', (message) => sendEmail(smtp, email, message)) : []),
      ...(webhook ? on('webhook', (message, now) => sendWebhook(webhook, message, now)) : []),
    ];
  });
}
