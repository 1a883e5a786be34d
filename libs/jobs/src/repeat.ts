import type { Logger } from '@nestjs/common';
import { messageOf } from '@plumbline/refusal';
import { WakeableTimer } from './wakeable-timer';

/** Does some work again and again, until it is stopped. A failure that repeats is logged once. */
export class Repeater {
  private readonly stopping = new AbortController();
  private readonly timer = new WakeableTimer();
  private running: Promise<void> | undefined;

  constructor(
    private readonly logger: Logger,
    private readonly restMs: number,
    private readonly work: (signal: AbortSignal) => Promise<unknown>,
  ) {}

  start(): void {
    this.running ??= this.run();
  }

  /** Cuts the next rest short. */
  wake(): void {
    this.timer.wake();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    this.wake();
    await this.running;
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    for (let last: string | undefined; !signal.aborted;) {
      const failure = await this.work(signal).then(() => undefined, messageOf);
      if (failure !== undefined && failure !== last) this.logger.error(failure);
      last = failure;
      await this.timer.sleep(this.restMs);
    }
  }
}
