import { Injectable, Logger } from '@nestjs/common';
import { Database, isOutage, mapInGroups } from '@plumbline/event-log';
import { Timetable } from '@plumbline/governance';
import { IndexRepository, ReadinessService } from '@plumbline/indexes';
import { levelNotices, type NextLevel, nextLevelOf } from './level-notices';
import type { Notice } from './notice';

/** A hold can begin or end with no event, as when a delay runs out. */
const CALCULATION_LASTS_MS = 3_600_000;

interface Check {
  readonly at: number;
  readonly calculation: { readonly at: number; readonly knownAt: number; readonly levels: readonly NextLevel[] };
  /** By index, the date of the level that the timetable found late. */
  readonly late: readonly Pick<NextLevel, 'index' | 'date'>[];
  readonly overdue: readonly string[];
}

/** Finds held, stopped and overdue levels. That calculates a day of every index, so all workers share the last result. */
@Injectable()
export class LevelCheck {
  private readonly logger = new Logger(LevelCheck.name);

  constructor(
    private readonly database: Database,
    private readonly indexes: IndexRepository,
    private readonly readiness: ReadinessService,
    private readonly timetable: Timetable,
  ) {}

  /** With an interval of 0, it checks at once. */
  async notices(knownAt: number, now: Date, intervalMs: number): Promise<Notice[]> {
    const [row] = await this.database.query<{ result: Check }>('select result from plumbline.level_check');
    let check = row?.result;
    if (!check || Math.abs(now.getTime() - check.at) >= intervalMs) {
      check = await this.check(check, knownAt, now, intervalMs === 0);
      await this.database.query(
        'insert into plumbline.level_check (result) values ($1) on conflict (one) do update set result = $1',
        [JSON.stringify(check)],
      );
    }
    return levelNotices(check.calculation.levels, check.overdue);
  }

  private async check(last: Check | undefined, knownAt: number, now: Date, isAtOnce: boolean): Promise<Check> {
    const at = now.getTime();
    const calculation =
      last?.calculation.knownAt === knownAt && at - last.calculation.at < CALCULATION_LASTS_MS
        ? last.calculation
        : { at, knownAt, levels: await this.nextLevels(knownAt) };
    const behind = new Set(await this.timetable.overdue(now));
    const late = calculation.levels
      .filter(({ index }) => behind.has(index))
      .map(({ index, date }) => ({ index, date }));
    // A scheduled level is late from the moment that its publication begins, so only a second finding counts.
    const before = new Set(last?.late.map(({ index, date = '' }) => `${index} ${date}`));
    const overdue = late.filter(({ index, date = '' }) => isAtOnce || before.has(`${index} ${date}`));
    return { at, calculation, late, overdue: overdue.map(({ index }) => index) };
  }

  private async nextLevels(knownAt: number): Promise<NextLevel[]> {
    return mapInGroups(await this.indexes.definitions(knownAt), async ({ index, definition }) => {
      try {
        return nextLevelOf(index, await this.readiness.of(definition, knownAt));
      } catch (error) {
        if (isOutage(error)) throw error;
        // One broken index must not silence every message.
        this.logger.error({ err: error, msg: `the next level of ${index} could not be tried` });
        return { index, isStopped: true, holds: [] };
      }
    });
  }
}
