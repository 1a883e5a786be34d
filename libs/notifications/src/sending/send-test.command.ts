import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Directory } from '@plumbline/access';
import { Clock } from '@plumbline/event-log';
import { Jobs, JobType } from '@plumbline/jobs';
import { messageOf, quoted, Refusal } from '@plumbline/refusal';
import { testMessage } from '../channels/message';
import { type RecipientOutcome, recipientsOf } from '../channels/recipients';
import { NOTIFICATIONS_FILE } from '../settings/settings';
import { SettingsFile } from '../settings/settings-file';

/** A job, so that it tries the network and the settings of a process that sends the real ones. */
const TestJob = new JobType<{ readonly user: string }, RecipientOutcome[]>('notify-test', 1);

/** Sends one user a test message on each of their channels. It takes no address, so it reaches only those in the file. */
export class SendTest extends Command<{ recipients: RecipientOutcome[] }> {
  constructor(readonly user: string) {
    super();
  }
}

@CommandHandler(SendTest)
export class SendTestHandler implements ICommandHandler<SendTest> {
  constructor(
    private readonly jobs: Jobs,
    private readonly file: SettingsFile,
    private readonly directory: Directory,
    private readonly clock: Clock,
  ) {
    jobs.handle(TestJob, { isAble: () => file.exists(), run: ({ user }) => this.send(user) });
  }

  async execute({ user }: SendTest): Promise<{ recipients: RecipientOutcome[] }> {
    if (!(await this.directory.active()).some(({ name }) => name === user))
      throw new Refusal('not-found', `there is no user called ${quoted(user)}, or they have been revoked`);
    return { recipients: await this.jobs.run(TestJob, { user }) };
  }

  private async send(user: string): Promise<RecipientOutcome[]> {
    const settings = this.file.read();
    if (!settings) throw new Refusal('conflict', `notifications are off, as there is no ${NOTIFICATIONS_FILE}`);
    const recipients = recipientsOf(settings).filter((recipient) => recipient.user === user);
    if (recipients.length === 0) throw new Refusal('not-found', `${NOTIFICATIONS_FILE} does not list ${quoted(user)}`);
    const now = this.clock.now();
    return Promise.all(
      recipients.map(async (recipient) => {
        const failure = await recipient.send(testMessage(user, now), now).then(() => undefined, messageOf);
        return { user, channel: recipient.channel, sent: failure === undefined ? 1 : 0, failure };
      }),
    );
  }
}
