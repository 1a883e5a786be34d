import { randomUUID } from 'node:crypto';
import { Injectable, Logger } from '@nestjs/common';
import { isoDate } from '@plumbline/calendar';
import { Clock, EventLog, Locks, NO_PROGRESS } from '@plumbline/event-log';
import { type DuePublication, Timetable } from '@plumbline/governance';
import { PublicationDispatcher } from '@plumbline/indexes';

/** A delay runs out without any event, so an index that waits is tried again now and then. */
const RETRY_MS = 5 * 60_000;

/**
 * Publishes what standing sign-offs allow. What is due comes from the log and the clock alone, so a day that was missed
 * while everything was down is published at the next start, and a late price as soon as it comes.
 */
@Injectable()
export class Scheduler {
  private readonly logger = new Logger(Scheduler.name);
  /** By sign-off. */
  private readonly attempts = new Map<string, { readonly circumstances: string; readonly at: number }>();

  constructor(
    private readonly log: EventLog,
    private readonly locks: Locks,
    private readonly timetable: Timetable,
    private readonly dispatcher: PublicationDispatcher,
    private readonly clock: Clock,
  ) {}

  async publishDue(): Promise<void> {
    const now = this.clock.now();
    await this.locks.ifFree('schedule', async () => {
      const head = await this.log.head();
      for (const due of await this.timetable.due(now)) {
        const circumstances = `${due.through} ${head}`;
        const last = this.attempts.get(due.signOff.id);
        if (last?.circumstances === circumstances && now.getTime() < last.at + RETRY_MS) continue;
        await this.publish(due);
        this.attempts.set(due.signOff.id, { circumstances, at: now.getTime() });
      }
    });
  }

  private async publish({ signOff, through, indexes }: DuePublication): Promise<void> {
    const cause = { command: 'scheduled-publish', id: randomUUID(), position: signOff.position };
    const outcomes = await this.dispatcher.publish(
      { indexes, to: through },
      { actor: signOff.operator, cause },
      NO_PROGRESS,
    );
    for (const { index, reason } of outcomes.filter(({ status }) => status === 'stopped'))
      this.logger.warn(`${index} is stopped before ${isoDate(through)}: ${reason ?? ''}`);
  }
}
