import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Jobs, JobType } from '@plumbline/jobs';
import type { RecipientOutcome } from '../channels/recipients';
import { SettingsFile } from '../settings/settings-file';
import { Notifier } from './notifier';

export const NotifyJob = new JobType<{ readonly isAtOnce: boolean }, RecipientOutcome[]>('notify', 1);

/** Sends at once whatever anyone has yet to be told. */
export class Notify extends Command<{ recipients: RecipientOutcome[] }> {}

@CommandHandler(Notify)
export class NotifyHandler implements ICommandHandler<Notify> {
  constructor(
    private readonly jobs: Jobs,
    file: SettingsFile,
    notifier: Notifier,
  ) {
    jobs.handle(NotifyJob, {
      isAble: () => file.exists(),
      run: ({ isAtOnce }, { signal }) => notifier.sendDue({ isAtOnce, signal }),
    });
  }

  async execute(): Promise<{ recipients: RecipientOutcome[] }> {
    return { recipients: await this.jobs.run(NotifyJob, { isAtOnce: true }) };
  }
}
