import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger } from '@nestjs/common';
import { Locks, throttled } from '@plumbline/event-log';
import { messageOf } from '@plumbline/refusal';
import { Answers } from './answers';
import type { JobType } from './job';
import { Jobs } from './jobs';
import { type Queue, type QueuedJob, waiterLockOf, workerLockOf } from './queue';
import { Repeater } from './repeat';

const POLL_MS = 1000;
const QUIET_MS = 200;

/** Takes jobs from the queue, and puts back those of workers that died. */
@Injectable()
export class JobRunner {
  /** Attempts that failed in this process, or that it found dead, by kind of job. */
  readonly failures = new Map<string, number>();
  private readonly logger = new Logger(JobRunner.name);
  private readonly id = randomUUID();
  private readonly inHand = new Map<Promise<void>, JobType>();
  private readonly outOfTime = new AbortController();
  private able: readonly JobType[] = [];
  private loops: readonly Repeater[] = [];

  constructor(
    private readonly jobs: Jobs,
    private readonly answers: Answers,
    private readonly locks: Locks,
  ) {}

  async start(): Promise<void> {
    const { queue } = this.jobs;
    if (!queue) throw new RangeError('The queue is not open');
    const taking: Repeater = new Repeater(this.logger, POLL_MS, () => this.fillSlots(queue, () => taking.wake()));
    queue.listen(({ about }) => about === 'queued' && taking.wake());
    await this.report(queue);
    this.loops = [taking, new Repeater(this.logger, POLL_MS, () => this.report(queue).then(() => this.recover(queue)))];
    for (const loop of this.loops) loop.start();
  }

  /** Takes no more, and gives those in hand some time. What is unfinished then goes to another worker. */
  async stop(drainMs: number): Promise<void> {
    if (this.loops.length === 0) return;
    await Promise.all(this.loops.map((loop) => loop.stop()));
    await Promise.race([Promise.all(this.inHand.keys()), sleep(drainMs, undefined, { ref: false })]);
    this.outOfTime.abort();
    await this.jobs.queue?.leave(this.id).catch(() => undefined);
  }

  private async report(queue: Queue): Promise<void> {
    const able: JobType[] = [];
    for (const [type, handler] of this.jobs.handlers) if ((await handler.isAble?.()) ?? true) able.push(type);
    this.able = able;
    await queue.report(
      this.id,
      able.map(({ name }) => name),
    );
  }

  private async recover(queue: Queue): Promise<void> {
    for (const job of await queue.running()) {
      await this.locks.ifFree(workerLockOf(job), async () => {
        // It may have ended well since it was listed.
        if ((await queue.running()).some(({ id }) => id === job.id)) await this.fail(queue, job, 'its worker died');
      });
    }
  }

  private async fillSlots(queue: Queue, wake: () => void): Promise<void> {
    const waiting = await queue.waiting();
    for (const type of this.able.filter(({ name }) => waiting.has(name))) {
      const isFull = [...this.inHand.values()].filter((each) => each === type).length >= type.slots;
      const job = isFull ? undefined : await queue.take(type.name);
      if (!job) continue;
      const work = this.locks
        .holding(workerLockOf(job), () => this.attempt(queue, type, job, job.input))
        // PostgreSQL is gone, and the lock with it, so the job will be recovered.
        .catch((error: unknown) => this.logger.error(messageOf(error)))
        .finally(() => {
          this.inHand.delete(work);
          wake();
        });
      this.inHand.set(work, type);
      wake();
    }
  }

  private async attempt(queue: Queue, type: JobType, job: QueuedJob, input: unknown): Promise<void> {
    // Left for later, a publication could sign off days that its operator never saw. A retry asks again.
    if (await this.locks.ifFree(waiterLockOf(job), () => queue.withdraw(job))) return;
    const { id } = job;
    const progress = throttled(
      (message) => void queue.notify({ about: 'progress', id, message: message.slice(0, 1000) }),
      QUIET_MS,
    );
    try {
      const work = this.jobs.handlers.get(type)?.run(input, { progress, signal: this.outOfTime.signal });
      await this.answers.keep(id, Promise.resolve(work));
    } catch (error) {
      this.logger.error({ err: error, msg: `the ${job.name} job ${id} failed` });
      return this.fail(queue, job, messageOf(error));
    }
    await Promise.all([queue.notify({ about: 'ended', id }), queue.complete(job)]);
  }

  private fail(queue: Queue, job: QueuedJob, why: string): Promise<void> {
    this.failures.set(job.name, (this.failures.get(job.name) ?? 0) + 1);
    return queue.fail(job, why);
  }
}
