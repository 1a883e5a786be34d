import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger } from '@nestjs/common';
import { Sealer } from '@plumbline/audit';
import { ReadModels } from '@plumbline/event-log';
import { GovernanceProcessManager } from '@plumbline/governance';
import { JobRunner, Repeater } from '@plumbline/jobs';
import { DeliveryRunner } from './delivery-runner';
import { NotificationRunner } from './notification-runner';
import { Scheduler } from './scheduler';

const POLL_MS = 1000;

/** The work that no request does itself. Any number of processes may run it. */
@Injectable()
export class Worker {
  private readonly loops: readonly Repeater[];

  constructor(
    private readonly runner: JobRunner,
    models: ReadModels,
    processManager: GovernanceProcessManager,
    sealer: Sealer,
    deliveries: DeliveryRunner,
    scheduler: Scheduler,
    notifications: NotificationRunner,
  ) {
    // A command does all this before it answers, so here it finishes what a dead process or a schedule has left.
    const follow = async (): Promise<void> => {
      await models.catchUp();
      await processManager.run();
      await sealer.seal();
    };
    this.loops = [
      follow,
      () => deliveries.deliverDue(),
      () => scheduler.publishDue(),
      () => notifications.sendDue(),
    ].map((work) => new Repeater(new Logger(Worker.name), POLL_MS, work));
  }

  async start(): Promise<void> {
    await this.runner.start();
    for (const loop of this.loops) loop.start();
  }

  async stop(drainMs: number): Promise<void> {
    const loopsEnded = Promise.all(this.loops.map((loop) => loop.stop()));
    await Promise.all([
      this.runner.stop(drainMs),
      Promise.race([loopsEnded, sleep(drainMs, undefined, { ref: false })]),
    ]);
  }
}
