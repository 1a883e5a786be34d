import { setTimeout as sleep } from 'node:timers/promises';

/** The pause in a polling loop, which a notification can cut short. */
export class WakeableTimer {
  private woken = new AbortController();

  async sleep(ms: number): Promise<void> {
    await sleep(ms, undefined, { signal: this.woken.signal }).catch(() => undefined);
    this.woken = new AbortController();
  }

  /** Ends the current sleep or, between two, the next one, so that no notification is missed. */
  wake(): void {
    this.woken.abort();
  }
}
