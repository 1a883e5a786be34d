import { randomUUID } from 'node:crypto';
import { Injectable, Logger, type OnApplicationShutdown } from '@nestjs/common';
import { Database, NO_PROGRESS, type Progress } from '@plumbline/event-log';
import { Refusal } from '@plumbline/refusal';
import { Answers } from './answers';
import type { JobHandler, JobType } from './job';
import { ATTEMPTS, type Notice, Queue, type QueuedJob, waiterLockOf } from './queue';
import { WakeableTimer } from './wakeable-timer';

const POLL_MS = 1000;

/** A job that used up its attempts. */
export class JobFailed extends Refusal {
  constructor(name: string, why: string) {
    super('unavailable', `the ${name} job failed ${ATTEMPTS} times; the last time, ${why}`);
  }
}

/** Has a worker do a job, and waits for it. Where no worker can, this process does it, so nothing waits for ever. */
@Injectable()
export class Jobs implements OnApplicationShutdown {
  readonly handlers = new Map<JobType, JobHandler<unknown, unknown>>();
  private readonly logger = new Logger(Jobs.name);
  private readonly listeners = new Map<string, (notice: Notice) => void>();
  private readonly stopping = new AbortController();
  private opened: Queue | undefined;

  constructor(
    private readonly database: Database,
    private readonly answers: Answers,
  ) {}

  /** Absent in a platform that lives for one command. */
  get queue(): Queue | undefined {
    return this.opened;
  }

  handle<Input, Answer>(type: JobType<Input, Answer>, handler: JobHandler<Input, Answer>): void {
    this.handlers.set(type, handler);
  }

  async openQueue(): Promise<void> {
    const names = [...this.handlers.keys()].map(({ name }) => name);
    this.opened = await Queue.open(this.database, names);
    this.opened.listen((notice) => 'id' in notice && this.listeners.get(notice.id)?.(notice));
  }

  async run<Input, Answer>(
    type: JobType<Input, Answer>,
    input: Input,
    progress: Progress = NO_PROGRESS,
  ): Promise<Answer> {
    const { queue } = this;
    const { signal } = this.stopping;
    const handler = this.handlers.get(type);
    if (!handler) throw new RangeError(`Nothing handles the ${type.name} job`);
    this.refuseIfStopping();
    if (queue && (await queue.workers(type.name)) > 0) {
      const job = { id: randomUUID(), name: type.name };
      const wait = (): Promise<boolean> => this.isAnswered(queue, job, input, progress);
      if (await this.database.locks.holding(waiterLockOf(job), wait))
        return (await this.answers.take(job.id)) as Answer;
      this.logger.warn(`no worker is left for the ${type.name} job, so this process does it`);
      await queue.withdraw(job);
    }
    return (await handler.run(input, { progress, signal })) as Answer;
  }

  /** Gives up waiting. */
  async onApplicationShutdown(): Promise<void> {
    this.stopping.abort();
    for (const [id, hear] of this.listeners) hear({ about: 'ended', id });
    await this.queue?.close();
  }

  private async isAnswered(queue: Queue, job: QueuedJob, input: unknown, progress: Progress): Promise<boolean> {
    const timer = new WakeableTimer();
    this.listeners.set(job.id, (notice) => (notice.about === 'progress' ? progress(notice.message) : timer.wake()));
    try {
      await queue.add(job, input);
      for (;;) {
        await timer.sleep(POLL_MS);
        const status = await queue.statusOf(job);
        if (status?.isAnswered) return true;
        if (status?.failure) throw new JobFailed(job.name, status.failure);
        this.refuseIfStopping();
        if (!status?.hasWorker) return false;
      }
    } finally {
      this.listeners.delete(job.id);
    }
  }

  private refuseIfStopping(): void {
    if (this.stopping.signal.aborted) throw new Refusal('unavailable', 'this server is stopping; try again');
  }
}
