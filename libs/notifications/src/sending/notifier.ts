import { Injectable } from '@nestjs/common';
import { Directory, type User } from '@plumbline/access';
import { Clock, Locks, ReadModels } from '@plumbline/event-log';
import { messageOf } from '@plumbline/refusal';
import { messageAbout, newMessageId } from '../channels/message';
import { type Recipient, type RecipientOutcome, recipientsOf } from '../channels/recipients';
import { isOperator, type Notice } from '../notices/notice';
import { NoticesService } from '../notices/notices.service';
import type { Settings } from '../settings/settings';
import { SettingsFile } from '../settings/settings-file';
import { afterFailure, afterSending, emptyOutbox, nextMessage, type Outbox, withNotices } from './outbox';
import { OutboxRepository } from './outbox.repository';

/** So that a silent server does not hold up the rest. Mail servers limit the connections of one client. */
const RECIPIENTS_AT_ONCE = 4;

export interface SendOptions {
  /** Waits for no quiet period, retry or check of levels. */
  readonly isAtOnce?: boolean;
  /** Ends the work after the messages in hand. */
  readonly signal?: AbortSignal;
}

interface Run extends SendOptions {
  readonly settings: Settings;
  readonly knownAt: number;
  readonly notices: readonly Notice[];
  readonly lastAnnounced: number;
}

/** Sends each recipient what waits for them and they have not been told. One process does so at a time. */
@Injectable()
export class Notifier {
  constructor(
    private readonly file: SettingsFile,
    private readonly models: ReadModels,
    private readonly locks: Locks,
    private readonly directory: Directory,
    private readonly notices: NoticesService,
    private readonly outboxes: OutboxRepository,
    private readonly clock: Clock,
  ) {}

  /** How many recipients have a message that failed, or are not users. It throws if the settings have a fault. */
  async failing(): Promise<number> {
    const settings = this.file.read();
    if (!settings) return 0;
    const { byName } = await this.directory.users();
    const unknown = recipientsOf(settings).filter(({ user }) => !byName.has(user));
    return unknown.length + (await this.outboxes.countFailing());
  }

  async sendDue(options: SendOptions = {}): Promise<RecipientOutcome[]> {
    const settings = this.file.read();
    if (!settings) return [];
    return this.locks.holding('notifications', async () => {
      const recipients = recipientsOf(settings);
      const run = await this.begin(settings, options);
      const outboxes = await this.outboxes.all();
      const listed = new Set(recipients.map(({ id }) => id));
      await this.outboxes.remove([...outboxes.keys()].filter((id) => !listed.has(id)));

      const outcomes: RecipientOutcome[] = [];
      const queue = recipients.entries();
      const work = async (): Promise<void> => {
        for (const [at, recipient] of queue) {
          const { id, user, channel } = recipient;
          outcomes[at] = { user, channel, ...(await this.tell(recipient, outboxes.get(id), run)) };
        }
      };
      const working = Array.from({ length: RECIPIENTS_AT_ONCE }, work);
      // The lock is kept until all have ended, even if one has thrown.
      await Promise.allSettled(working);
      await Promise.all(working);
      return outcomes;
    });
  }

  private async begin(settings: Settings, options: SendOptions): Promise<Run> {
    const knownAt = await this.models.catchUp();
    const operators = new Set((await this.directory.active()).filter(isOperator).map(({ name }) => name));
    const wantsLevels = settings.recipients.some(
      ({ user, topics }) => operators.has(user) && topics.includes('levels'),
    );
    const levelCheckMs = options.isAtOnce ? 0 : settings.levelCheckSeconds * 1000;
    const notices = await this.notices.all(knownAt, this.clock.now(), wantsLevels ? levelCheckMs : undefined);
    const lastAnnounced = notices.reduce((last, { position = 0 }) => Math.max(last, position), 0);
    return { ...options, settings, knownAt, notices, lastAnnounced };
  }

  private async tell(
    recipient: Recipient,
    stored: Outbox | undefined,
    { settings, knownAt, notices: all, lastAnnounced, isAtOnce, signal }: Run,
  ): Promise<Pick<RecipientOutcome, 'sent' | 'failure'>> {
    // Read for each recipient, as those before it may have taken long, and a revocation holds at once.
    const user = (await this.directory.users()).byName.get(recipient.user);
    if (!user) return { sent: 0, failure: 'there is no such user' };
    const notices = noticesFor(user, recipient, all);
    let outbox = withNotices(stored ?? emptyOutbox(knownAt), notices, lastAnnounced, this.clock.now());
    if (JSON.stringify(outbox) !== JSON.stringify(stored)) await this.outboxes.save(recipient.id, outbox);

    for (let sent = 0; ; sent++) {
      const now = this.clock.now();
      const next = nextMessage(outbox, notices, now, isAtOnce ? 0 : settings.quietSeconds * 1000);
      const message = outbox.message ?? (next && { ...next, id: newMessageId(), time: now.toISOString() });
      if (!message || signal?.aborted) return { sent };
      const { failure } = message;
      if (failure && !isAtOnce && now.getTime() < failure.retryAt) return { sent, failure: failure.reason };
      if (!outbox.message) await this.outboxes.save(recipient.id, { ...outbox, message });

      const keys = new Set(message.keys);
      const about = notices.filter(({ key }) => keys.has(key));
      const reason = await recipient
        .send(messageAbout(message, about, user.name, settings.consoleUrl), now)
        .then(() => undefined, messageOf);
      outbox =
        reason === undefined ? afterSending(outbox, message) : afterFailure(outbox, message, reason, this.clock.now());
      await this.outboxes.save(recipient.id, outbox);
      if (reason !== undefined) return { sent, failure: reason };
    }
  }
}

function noticesFor(user: User, { topics }: Recipient, notices: readonly Notice[]): Notice[] {
  return user.isRevoked ? [] : notices.filter((notice) => topics.includes(notice.topic) && notice.isFor(user));
}
