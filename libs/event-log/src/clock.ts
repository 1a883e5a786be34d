import { type Day, type Instant, utcDayOf } from '@plumbline/calendar';

const MICROS_PER_MILLI = 1000;

/** The platform's one source of the time. It stamps events, and decides what is due, overdue or expired. */
export abstract class Clock {
  abstract now(): Date;

  instant(): Instant {
    return this.now().getTime() * MICROS_PER_MILLI;
  }

  /** In UTC. */
  today(): Day {
    return utcDayOf(this.instant());
  }
}

export class SystemClock extends Clock {
  now(): Date {
    return new Date();
  }
}
