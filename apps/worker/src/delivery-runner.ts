import { Injectable, Logger } from '@nestjs/common';
import { DeliveryJob, DeliveryService } from '@plumbline/dissemination';
import { Clock, EventLog } from '@plumbline/event-log';
import { Jobs } from '@plumbline/jobs';

const FIRST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 15 * 60_000;

interface Attempt {
  /** Of the log, when it began. */
  readonly head: number;
  /** In a row. */
  readonly failures: number;
  readonly retryAt: number;
}

/** Has files delivered as days are published. After a failure it waits, twice as long each time. */
@Injectable()
export class DeliveryRunner {
  private readonly logger = new Logger(DeliveryRunner.name);
  private readonly attempts = new Map<string, Attempt>();

  constructor(
    private readonly deliveries: DeliveryService,
    private readonly log: EventLog,
    private readonly jobs: Jobs,
    private readonly clock: Clock,
  ) {}

  /** How many destinations failed at their last attempt. */
  get failing(): number {
    return this.deliveries.destinations().filter((each) => this.attempts.get(JSON.stringify(each))?.failures).length;
  }

  async deliverDue(): Promise<void> {
    for (const destination of this.deliveries.destinations()) {
      // Settings that were mended are tried at once, as they count as another destination.
      const settings = JSON.stringify(destination);
      const head = await this.log.head();
      const last = this.attempts.get(settings);
      if (last && (last.failures > 0 ? this.clock.now().getTime() < last.retryAt : last.head === head)) continue;
      const { failure } = await this.jobs.run(DeliveryJob, { destination: destination.name });
      const failures = failure === undefined ? 0 : (last?.failures ?? 0) + 1;
      this.attempts.set(settings, {
        head,
        failures,
        retryAt: this.clock.now().getTime() + Math.min(FIRST_WAIT_MS * 2 ** failures, LONGEST_WAIT_MS),
      });
      if (failure !== undefined) this.logger.warn(`delivery to ${destination.name} failed: ${failure}`);
    }
  }
}
