import { Injectable, Logger } from '@nestjs/common';
import { Clock } from '@plumbline/event-log';
import { Jobs } from '@plumbline/jobs';
import { NotifyJob, SettingsFile } from '@plumbline/notifications';

const INTERVAL_MS = 15_000;

/** Has notifications sent, if there are settings for them. A vote falls overdue with no event, so it goes by the clock. */
@Injectable()
export class NotificationRunner {
  private readonly logger = new Logger(NotificationRunner.name);
  private lastAt = -Infinity;
  private warnings: readonly string[] = [];

  constructor(
    private readonly file: SettingsFile,
    private readonly jobs: Jobs,
    private readonly clock: Clock,
  ) {}

  async sendDue(): Promise<void> {
    const now = this.clock.now().getTime();
    if (!this.file.read() || Math.abs(now - this.lastAt) < INTERVAL_MS) return;
    this.lastAt = now;
    const warnings = (await this.jobs.run(NotifyJob, { isAtOnce: false })).flatMap(({ user, channel, failure }) =>
      failure === undefined ? [] : [`the ${channel} to ${user} failed: ${failure}`],
    );
    for (const warning of warnings) if (!this.warnings.includes(warning)) this.logger.warn(warning);
    this.warnings = warnings;
  }
}
