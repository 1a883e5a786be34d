import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable, Logger } from '@nestjs/common';
import { Courier } from '@plumbline/dissemination';
import { EventLog } from '@plumbline/event-log';
import { messageOf } from '@plumbline/refusal';

const POLL_MS = 1000;
const LONGEST_WAIT_MS = 15 * 60_000;

interface Attempt {
  /** Of the log, when it began. */
  readonly head: number;
  /** In a row. */
  readonly failures: number;
  readonly retryAt: number;
}

/** Delivers files as days are published. After a failure it waits, twice as long each time. */
@Injectable()
export class DeliveryRunner implements BeforeApplicationShutdown {
  private readonly logger = new Logger(DeliveryRunner.name);
  private readonly stopping = new AbortController();
  private readonly attempts = new Map<string, Attempt>();
  private running: Promise<void> | undefined;

  constructor(
    private readonly courier: Courier,
    private readonly log: EventLog,
  ) {}

  /** Only a server starts it: a platform that lives for one command should not be kept waiting by a destination. */
  start(): void {
    this.running ??= this.run();
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopping.abort();
    await this.running;
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    for (let last: string | undefined; !signal.aborted;) {
      const failure = await this.deliverDue(signal).then(() => undefined, messageOf);
      if (failure && failure !== last) this.logger.error(failure);
      last = failure;
      await sleep(POLL_MS, undefined, { signal }).catch(() => undefined);
    }
  }

  private async deliverDue(signal: AbortSignal): Promise<void> {
    for (const destination of this.courier.destinations()) {
      // Settings that were mended are tried at once, as they count as another destination.
      const settings = JSON.stringify(destination);
      const head = await this.log.head();
      const last = this.attempts.get(settings);
      if (last && (last.failures > 0 ? Date.now() < last.retryAt : last.head === head)) continue;
      const { failure } = await this.courier.deliver(destination, { signal });
      const failures = failure === undefined ? 0 : (last?.failures ?? 0) + 1;
      this.attempts.set(settings, {
        head,
        failures,
        retryAt: Date.now() + Math.min(POLL_MS * 2 ** failures, LONGEST_WAIT_MS),
      });
      if (failure !== undefined) this.logger.warn(`delivery to ${destination.name} failed: ${failure}`);
    }
  }
}
