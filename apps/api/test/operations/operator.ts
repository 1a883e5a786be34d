import { isoDate, toDay } from '@plumbline/calendar';
import type { Random } from '@plumbline/simulator';
import type { TestClock } from '../../../../libs/event-log/test/clock';
import { observations, type TestPlatform } from '../harness';
import { type Family, LAST_DATE, LAUNCH_DATE } from './families';

/** A wrong value that is on record. */
export interface Slip {
  readonly date: string;
  readonly series: string;
  readonly value: string;
  /** The vendor's own row. */
  readonly row: string;
  /** That of its import, if it came alone and so can be reversed. */
  readonly position?: number;
  readonly isOutlier: boolean;
}

const reason = 'Simulated';

/** Imports and publishes, makes slips, and undoes them. A colleague confirms, for the sake of `fourEyes`. */
export class Operator {
  today = LAUNCH_DATE;
  readonly slips: Slip[] = [];
  /** As "index date". */
  readonly confirmed = new Set<string>();
  private late: string[] = [];

  constructor(
    private readonly api: TestPlatform,
    private readonly colleague: TestPlatform,
    private readonly clock: TestClock,
    private readonly random: Random,
    private readonly family: Family,
    private readonly book: Record<string, readonly string[]>,
  ) {}

  async load(): Promise<void> {
    await this.api.load({ ...this.book, ...this.feed('', this.today) });
  }

  /** The days pass, and their files arrive. One price may be in the wrong unit, a little wrong, or missing. */
  async advance(days: number, held?: string): Promise<void> {
    const after = this.today;
    this.today = isoDate(Math.min(toDay(after) + days, toDay(LAST_DATE)));
    this.clock.set(`${this.today}T23:00:00Z`);
    const files = this.feed(after, this.today);
    const prices = files[this.family.feeds[0]];
    const at = prices.findIndex((row) => row.split(',')[1] === held);
    if (at > 0) {
      const factor = this.random.pick([100, 100, 1.03, undefined]);
      if (factor) prices[at] = this.spoilt(prices[at], factor);
      else this.late.push(...prices.splice(at, 1));
    }
    const filled = Object.entries(files).filter(([, lines]) => lines.length > 1);
    if (filled.length > 0) await this.api.import(Object.fromEntries(filled), { reason });
  }

  /** Corrects a recent price that was right. */
  async miscorrect(series: string): Promise<void> {
    const prices = this.feed('', this.today)[this.family.feeds[0]];
    const row = prices.filter((line) => line.split(',')[1] === series).at(-1 - this.random.below(8));
    if (!row || this.late.includes(row) || this.slips.some((slip) => slip.row === row)) return;
    const [{ position }] = await this.api.import(observations(this.spoilt(row, 0.97)), { reason });
    this.slips.push({ ...this.slips.pop(), position });
  }

  mistypeDate(series: string): Promise<void> {
    const row = `${isoDate(toDay(this.today) + 2 + this.random.below(400))},${series},100`;
    return this.api.expectRefusal(() => this.api.import(observations(row)), 'is in the future');
  }

  /** By reversing its import, by a correction, or by a cancellation that the right value follows later. */
  async undo(slip: Slip, mayCancel = true): Promise<void> {
    const { position, row, date, series } = slip;
    this.slips.splice(this.slips.indexOf(slip), 1);
    if (position) await this.api.post(`imports/${position}/reversal`, { reason });
    else if (mayCancel && this.random.chance(0.3)) {
      await this.api.import({ 'fix.csv': ['date,series,value,cancelled', `${date},${series},,true`] }, { reason });
      this.late.push(row);
    } else await this.api.import(observations(row), { reason });
  }

  async deliverLate(): Promise<void> {
    if (this.late.length > 0) await this.api.import(observations(...this.late.splice(0)), { reason });
  }

  async undoAll(): Promise<void> {
    for (const slip of [...this.slips]) await this.undo(slip, false);
    await this.deliverLate();
  }

  /** Answers a hold as its message asks. An outlier is mostly corrected, and sometimes confirmed in haste. */
  async release(index: string, date: string): Promise<void> {
    const outlier = this.slips.find((slip) => slip.isOutlier && slip.date === date);
    if (outlier && this.random.chance(0.7)) return this.undo(outlier);
    await this.colleague.post(`indexes/${index}/confirmations`, { date, reason });
    this.confirmed.add(`${index} ${date}`);
  }

  private spoilt(row: string, factor: number): string {
    const [date, series, right] = row.split(',');
    const value = String(Number((Number(right) * factor).toFixed(4)));
    this.slips.push({ date, series, value, row, isOutlier: factor > 2 });
    return `${date},${series},${value}`;
  }

  private feed(after: string, through: string): Record<string, string[]> {
    return Object.fromEntries(
      this.family.feeds.map((name) => {
        const [header, ...rows] = this.book[name];
        return [name, [header, ...rows.filter((row) => row.slice(0, 10) > after && row.slice(0, 10) <= through)]];
      }),
    );
  }
}
