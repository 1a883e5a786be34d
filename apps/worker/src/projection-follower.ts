import { type BeforeApplicationShutdown, Logger, type OnApplicationBootstrap } from '@nestjs/common';
import { EventsHandler, type IEventHandler } from '@nestjs/cqrs';
import { Sealer } from '@plumbline/audit';
import { LogGrew, ReadModels } from '@plumbline/event-log';
import { FollowUp } from '@plumbline/governance';
import { messageOf } from '@plumbline/refusal';

/** Other processes append without a nudge reaching this one, so the log is polled as well. */
const POLL_MS = 1000;
/** Lets a burst of appends be projected as one batch. */
const NUDGE_MS = 50;

/** Keeps the read models close behind the log, so that a read seldom waits. Then follows up on the log, and seals it. */
@EventsHandler(LogGrew)
export class ProjectionFollower implements IEventHandler<LogGrew>, OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly logger = new Logger(ProjectionFollower.name);
  private poll: NodeJS.Timeout | undefined;
  private nudge: NodeJS.Timeout | undefined;
  private running: Promise<void> | undefined;
  private lastFailure: string | undefined;

  constructor(
    private readonly models: ReadModels,
    private readonly followUp: FollowUp,
    private readonly sealer: Sealer,
  ) {}

  onApplicationBootstrap(): void {
    this.poll = setInterval(() => this.follow(), POLL_MS);
  }

  handle(): void {
    if (this.poll) this.nudge ??= setTimeout(() => this.follow(), NUDGE_MS);
  }

  async beforeApplicationShutdown(): Promise<void> {
    clearInterval(this.poll);
    clearTimeout(this.nudge);
    this.poll = undefined;
    await this.running;
  }

  private follow(): void {
    clearTimeout(this.nudge);
    this.nudge = undefined;
    this.running ??= this.catchUp().finally(() => (this.running = undefined));
  }

  private async catchUp(): Promise<void> {
    const failure = await this.models
      .catchUp()
      .then(() => this.followUp.run())
      .then(() => this.sealer.seal())
      .then(() => undefined, messageOf);
    if (failure && failure !== this.lastFailure) this.logger.error(failure);
    this.lastFailure = failure;
  }
}
