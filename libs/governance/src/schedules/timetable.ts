import { Injectable } from '@nestjs/common';
import {
  Calendar,
  type Day,
  type Instant,
  instantAt,
  offsetAt,
  toDay,
  utcDayOf,
  WEEKDAYS_ONLY,
} from '@plumbline/calendar';
import { decidedRulesOf, type IndexRules, launchDay, ResolvedRules } from '@plumbline/engine';
import { mapInGroups, ReadModels, SerialQueue } from '@plumbline/event-log';
import { deadlineOf, IndexRepository } from '@plumbline/indexes';
import { FactStore, ImportReach } from '@plumbline/market-data';
import { SignOffRepository } from './sign-off.repository';
import type { SignOff } from './sign-offs.aggregate';

const WEEKDAYS = new Calendar('weekdays', WEEKDAYS_ONLY);

/** The last day whose time has come. A sign-off counts from the day on which it was given. */
export function signedOffThrough({ at, zone, time }: Pick<SignOff, 'at' | 'zone' | 'time'>, now: Date): Day {
  const dayThere = (instant: Instant): Day => utcDayOf(instant + offsetAt(instant, zone));
  const [hours = 0, minutes = 0] = at.split(':').map(Number);
  const today = dayThere(now.getTime() * 1000);
  const day = instantAt(today, hours * 3600 + minutes * 60, zone) <= now.getTime() * 1000 ? today : today - 1;
  return day >= dayThere(Date.parse(time) * 1000) ? day : -Infinity;
}

/**
 * A live level is overdue once the weekday after its own has passed, since some rates come out a day late. A sign-off
 * brings that forward to its own time, and a delay puts it off to its deadline.
 */
export function isLevelOverdue(rules: IndexRules, next: Day, now: Date, signedOff: Day = -Infinity): boolean {
  const delay = decidedRulesOf(rules).delays.find(({ from }) => from === next);
  if (delay) return deadlineOf(delay.until) <= now.getTime() * 1000;
  return next <= signedOff || (next >= launchDay(rules) && WEEKDAYS.next(next) < utcDayOf(now.getTime() * 1000));
}

interface Entry {
  readonly rules: IndexRules;
  /** Infinite once the index has ended. */
  readonly next: Day;
}

export interface DuePublication {
  readonly signOff: SignOff;
  readonly through: Day;
  readonly indexes: readonly string[];
}

/** Each index's next day, by its calendar alone. That is cheap enough to ask every few seconds. */
@Injectable()
export class Timetable {
  private readonly entries = new Map<string, Entry>();
  private readonly updates = new SerialQueue();
  private position = 0;

  constructor(
    private readonly models: ReadModels,
    private readonly indexes: IndexRepository,
    private readonly facts: FactStore,
    private readonly reach: ImportReach,
    private readonly signOffs: SignOffRepository,
  ) {}

  /** For each standing sign-off, those of its indexes that are behind it. */
  async due(now: Date): Promise<DuePublication[]> {
    const standing = (await this.signOffs.all()).filter(({ status }) => status === 'standing');
    if (standing.length > 0) await this.update();
    return standing.flatMap((signOff) => {
      const through = signedOffThrough(signOff, now);
      const covered = signOff.indexes ?? [...this.entries.keys()];
      const indexes = covered.filter((index) => (this.entries.get(index)?.next ?? Infinity) <= through);
      return indexes.length > 0 ? [{ signOff, through, indexes }] : [];
    });
  }

  /** A sign-off that has lapsed still counts, so that its silence is noticed. */
  async overdue(now: Date): Promise<string[]> {
    const expected = (await this.signOffs.all())
      .filter(({ status }) => status !== 'ended')
      .map((signOff) => ({ indexes: signOff.indexes, through: signedOffThrough(signOff, now) }));
    await this.update();
    return [...this.entries].flatMap(([index, { rules, next }]) => {
      const days = expected.filter(({ indexes }) => indexes?.includes(index) ?? true).map(({ through }) => through);
      return next < Infinity && isLevelOverdue(rules, next, now, Math.max(...days)) ? [index] : [];
    });
  }

  private update(): Promise<void> {
    return this.updates.run(async () => {
      const knownAt = await this.models.catchUp();
      const imports = await this.reach.importsBetween(this.position, knownAt);
      const since = imports.some(({ kind }) => kind === 'calendars') ? 0 : this.position;
      const streams = await this.indexes.streamsChangedAfter(since);
      await mapInGroups(streams, async ({ defined, published }) => {
        if (!defined) return;
        const rules = await this.indexes.rules(defined.definition.id, knownAt);
        const resolved = new ResolvedRules(rules, await this.facts.calendars(rules, { knownAt }));
        const next = resolved.next(published && toDay(published.to));
        this.entries.set(defined.definition.id, { rules, next: next > resolved.on(next).lastDay ? Infinity : next });
      });
      this.position = knownAt;
    });
  }
}
