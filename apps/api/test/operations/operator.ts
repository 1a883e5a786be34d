import { isoDate, toDay } from '@plumbline/calendar';
import type { Random } from '@plumbline/simulator';
import type { TestClock } from '../../../../libs/event-log/test/clock';
import { observations, type TestPlatform } from '../harness';
import { type Book, type Family, LAST_DATE, LAUNCH_DATE } from './families';

/** Something wrong that is on record. */
export interface Slip {
  readonly date: string;
  /** The header and the row that the vendor really sent. Absent if nothing should have been recorded. */
  readonly right?: readonly [string, string];
  /** That of its import, if it came alone and so can be reversed. */
  readonly position?: number;
  /** The figure, if it is far beyond any tolerance. No other number looks like it. */
  readonly outlier?: string;
}

const reason = 'Simulated';
/** The import's own checks are overruled, so that slips reach the checks of a live day. */
const hurried = { reason, insist: true };

/** Imports and publishes, makes slips, and undoes them. A colleague confirms, for the sake of `fourEyes`. */
export class Operator {
  today = LAUNCH_DATE;
  readonly slips: Slip[] = [];
  /** As "index date". */
  readonly confirmed = new Set<string>();
  /** The series of which a value was ever recorded wrongly. */
  readonly spoiltSeries = new Set<string>();
  /** The vendor's rows that were ever recorded in another unit. */
  private readonly inWrongUnit = new Set<string>();
  /** Each a header and a row. */
  private late: (readonly [string, string])[] = [];

  constructor(
    private readonly api: TestPlatform,
    private readonly colleague: TestPlatform,
    private readonly clock: TestClock,
    private readonly random: Random,
    private readonly family: Family,
    private readonly book: Book,
  ) {}

  async load(): Promise<void> {
    await this.api.load({ ...this.book, ...this.feed('', this.today) });
  }

  /** The days pass, and their files arrive. One value of a series may be in the wrong unit, a little wrong, or missing. */
  async advance(days: number, series?: string): Promise<void> {
    const after = this.today;
    this.today = this.dateIn(days);
    this.clock.set(`${this.today}T23:00:00Z`);
    const files = Object.entries(this.feed(after, this.today)).filter(([, lines]) => lines.length > 1);
    const [, lines = []] = files[this.random.below(files.length)] ?? [];
    const rows = lines.filter((row) => row.split(',')[1] === series);
    if (rows.length > 0) {
      const at = lines.indexOf(rows[this.random.below(rows.length)]);
      const factor = this.random.pick([100, 100, 1.03, undefined]);
      if (factor) lines[at] = this.spoilt([lines[0], lines[at]], factor);
      else this.late.push([lines[0], lines.splice(at, 1)[0]]);
    }
    const filled = files.filter(([, each]) => each.length > 1);
    if (filled.length > 0) await this.api.import(Object.fromEntries(filled), hurried);
  }

  /** Corrects a recent price that was right. */
  async miscorrect(series: string): Promise<void> {
    const [header, ...prices] = this.feed('', this.today)[this.family.feeds[0]];
    const row = prices.filter((line) => line.split(',')[1] === series).at(-1 - this.random.below(8));
    if (!row || [...this.late, ...this.slips.map(({ right }) => right)].some((each) => each?.[1] === row)) return;
    const [{ position }] = await this.api.import(observations(this.spoilt([header, row], 0.97)), hurried);
    this.slips.push({ ...this.slips.pop(), position });
  }

  /** Records a closure, a disruption, an event or reference data that is false, for a day close to today. */
  async misreport(id: string, calendar: string): Promise<void> {
    const date = this.dateIn(this.random.below(9) - 5);
    if (date <= LAUNCH_DATE || this.slips.some((slip) => slip.date === date)) return;
    const closure = ['calendar,date,kind', `${calendar},${date},closed`];
    const file = this.random.pick([closure, ...this.family.falsehoods(id, date, this.book)]);
    await this.record(file, { date });
  }

  /** Records a split that will not happen, ahead of its prices. */
  async inventSplit(id: string): Promise<void> {
    const [date, outlier] = [this.dateIn(1 + this.random.below(3)), '10.0137'];
    if (date === this.today || this.slips.some((slip) => slip.date === date || slip.outlier === outlier)) return;
    await this.record(['date,id,type,ratio', `${date},${id},split,${outlier}`], { date, outlier });
  }

  mistypeDate(series: string): Promise<void> {
    const row = `${isoDate(toDay(this.today) + 2 + this.random.below(400))},${series},100`;
    return this.api.expectRefusal(() => this.api.import(observations(row)), 'is in the future');
  }

  /** By reversing its import, by a correction, or by a cancellation that the right value follows later. */
  async undo(slip: Slip, mayCancel = true): Promise<void> {
    const { position, right } = slip;
    this.slips.splice(this.slips.indexOf(slip), 1);
    if (position) await this.api.post(`imports/${position}/reversal`, { reason });
    else if (mayCancel && this.random.chance(0.3)) {
      const cancellation = [`${right[0]},cancelled`, right[1].replace(/[^,]*$/, ',true')];
      await this.api.import({ 'fix.csv': cancellation }, hurried);
      this.late.push(right);
    } else await this.api.import({ 'fix.csv': right }, hurried);
  }

  async deliverLate(): Promise<void> {
    for (const file of this.late.splice(0)) await this.api.import({ 'late.csv': file }, hurried);
  }

  async undoAll(): Promise<void> {
    for (const slip of this.slips.toReversed()) await this.undo(slip, false);
    await this.deliverLate();
  }

  /** Answers a hold as its message asks. An outlier is mostly corrected, and sometimes confirmed in haste. */
  async release(index: string, date: string, waitsFor: string): Promise<void> {
    const slip = this.slips.find(({ outlier }) => outlier && waitsFor.includes(outlier));
    if (slip && this.random.chance(0.7)) return this.undo(slip);
    await this.colleague.post(`indexes/${index}/confirmations`, { date, reason });
    this.confirmed.add(`${index} ${date}`);
  }

  /** The import may be refused for what it says, or say nothing new. */
  private async record(file: string[], slip: Slip): Promise<void> {
    const [{ position }] = await this.api.import({ 'false.csv': file }, hurried).catch((error) => {
      if (!/^400 false\.csv/.test(error.message)) throw error;
      return [{}];
    });
    if (position) this.slips.push({ ...slip, position });
  }

  private spoilt(right: readonly [string, string], factor: number): string {
    const [key, series, was] = right[1].split(',');
    const value = `${(Number(was) * factor).toFixed(2)}37`;
    const date = key.slice(0, 10);
    // After a slip of unit that may have been confirmed, the same slip on the next day is no move at all.
    const follows = this.book[this.family.feeds[0]].filter((row) => row < date && row.includes(`,${series},`)).at(-1);
    const isOutlier = factor > 2 && Number(was) > 0.1 && !this.inWrongUnit.has(follows);
    this.spoiltSeries.add(series);
    if (factor > 2) this.inWrongUnit.add(right[1]);
    this.slips.push({ date, right, outlier: isOutlier ? value : undefined });
    return `${key},${series},${value}`;
  }

  private dateIn(days: number): string {
    return isoDate(Math.min(toDay(this.today) + days, toDay(LAST_DATE)));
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
