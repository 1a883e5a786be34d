import { Clock } from '@plumbline/event-log';

/** A clock that stands still until a test moves it. */
export class TestClock extends Clock {
  private time: Date;

  constructor(instant: string) {
    super();
    this.set(instant);
  }

  now() {
    return new Date(this.time);
  }

  set(instant: string) {
    this.time = new Date(instant);
  }

  advanceDays(days: number) {
    this.time = new Date(this.time.getTime() + days * 86_400_000);
  }
}
