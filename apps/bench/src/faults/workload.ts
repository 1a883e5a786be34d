import { type Day, isoDate, toDay } from '@plumbline/calendar';
import type { PublicationOutcome, RebuildReport } from '@plumbline/indexes';
import { builtInCalendar, type Random } from '@plumbline/simulator';
import type { Caller } from './caller';
import SPFEVCID from '../../../../docs/examples/SPFEVCID.json';

export const SERIES = ['A', 'B', 'C', 'D'] as const;
const BASE_DATE = '2005-01-04';
/** A date in the future is refused, so a long run stops adding days here. Marks count back from 1970 for that reason. */
const LAST_DATE = '2025-12-31';
const DAYS_PER_IMPORT = 3;
/** More than fits in one chunk. */
const BULK_ROWS = 30_000;
const IMPORTS_PER_BULK = 8;

/** What the platform has said that it did, by the id of each command. */
export class Acknowledged {
  /** How many files it stored. */
  readonly imports = new Map<string, number>();
  readonly votes = new Set<string>();
  /** How many days it published. */
  readonly publications = new Map<string, number>();
  rebuilds = 0;
  checkpoint: string | undefined;
}

interface Listed<Item> {
  readonly items: Item[];
  readonly knownAt: number;
}

/** An administrator's work. Each step is run again and again, beside the others. */
export class Workload {
  readonly acknowledged = new Acknowledged();
  lastDay: Day = toDay(BASE_DATE) - 1;
  private readonly calendar = builtInCalendar('XLON');
  private readonly members: Caller[] = [];
  private imports = 0;

  constructor(
    private readonly owner: Caller,
    private readonly random: Random,
  ) {}

  /** An index on each series, and a child of each index. */
  async begin(): Promise<void> {
    for (const name of ['first-member', 'second-member']) {
      const { answer } = await this.owner.must<{ token: string }>('users', { name, roles: ['committee'] });
      this.members.push(this.owner.as({ name, token: answer.token }));
    }
    await this.importDays();
    for (const [id, parent] of SERIES.flatMap((series) => [
      [`${series}1`, series],
      [`${series}2`, `${series}1`],
    ])) {
      const common = {
        currency: 'GBP',
        calendar: 'XLON',
        baseDate: BASE_DATE,
        baseValue: 100,
        decimals: 4,
        carryForwardDays: 1,
      };
      await this.owner.must('indexes', {
        ...common,
        id,
        name: id,
        methodology: SPFEVCID.methodology,
        parameters: { parent, rate: 0.01, daysInYear: 360 },
      });
    }
    await this.publish();
  }

  /** Two files: some days' prices, and a series of the import's own that shows whether it is whole. */
  async importDays(): Promise<void> {
    const number = ++this.imports;
    const prices: string[] = [];
    let day = this.lastDay;
    for (let count = 0; count < DAYS_PER_IMPORT && day < toDay(LAST_DATE); count++) {
      day = this.calendar.next(day);
      for (const series of SERIES) prices.push(`${isoDate(day)},${series},${this.price()}`);
    }
    const marks = Array.from({ length: marksOf(number) }, (_, at) => `${isoDate(-at)},M${number},${at + 1}`);
    await this.import('imports', [[...prices, `${isoDate(0)},N${number},1`], marks]);
    this.lastDay = day;
  }

  /** Looks at the import that is under way: the start of its first file and the end of its second, at one position. */
  async watchImport(): Promise<void> {
    const number = this.imports;
    const { position } = (await this.owner.must<{ position: number }>('events/head')).answer;
    const seen: boolean[] = [];
    for (const [series, day] of [
      [`N${number}`, 0],
      [`M${number}`, 0],
      [`M${number}`, 1 - marksOf(number)],
    ] as const) {
      const path = `observations?series=${series}&from=${isoDate(day)}&to=${isoDate(day)}&knownAt=${position}`;
      const { answer, refusal } = await this.owner.send<Listed<unknown>>(path);
      if (refusal && !refusal.startsWith('404'))
        throw new Error(`position ${position} was read and is gone: ${refusal}`);
      seen.push(answer?.items.length === 1);
    }
    if (new Set(seen).size > 1) throw new Error(`import ${number} is partly visible at position ${position}`);
  }

  async publish(): Promise<PublicationOutcome[]> {
    const { answer, commandId } = await this.owner.must<{ indexes: PublicationOutcome[] }>('publications', {});
    this.acknowledged.publications.set(
      commandId,
      answer.indexes.reduce((sum, { days }) => sum + days, 0),
    );
    return answer.indexes;
  }

  /** Votes on whatever is open. If nothing is, it corrects a published price, which opens a restatement. */
  async govern(): Promise<void> {
    const { items } = (await this.owner.must<Listed<{ id: string }>>('proposals?open=true')).answer;
    for (const { id } of items) {
      const choice = this.random.chance(0.8) ? 'approve' : 'reject';
      for (const member of this.members) {
        const { refusal, commandId } = await member.send(`proposals/${id}/votes`, { choice, reason: 'Simulated' });
        if (refusal === undefined) this.acknowledged.votes.add(commandId);
        else if (!refusal.startsWith('409')) throw new Error(`a vote on ${id} was refused: ${refusal}`);
      }
    }
    const day = this.calendar.previous(this.lastDay, 2 * DAYS_PER_IMPORT);
    if (items.length === 0 && day > toDay(BASE_DATE))
      await this.import('imports?reason=Simulated', [[`${isoDate(day)},${this.random.pick(SERIES)},${this.price()}`]]);
  }

  async rebuild(): Promise<void> {
    const [difference] = (await this.owner.must<RebuildReport>('rebuilds', {})).answer.differences;
    if (difference) throw new Error(difference);
    this.acknowledged.rebuilds++;
    this.acknowledged.checkpoint = (await this.owner.must<{ note: string }>('checkpoint')).answer.note;
  }

  private async import(path: string, files: readonly (readonly string[])[]): Promise<void> {
    const form = new FormData();
    files.forEach((rows, at) =>
      form.append('file', new Blob([['date,series,value', ...rows].join('\n')]), `${at}.csv`),
    );
    this.acknowledged.imports.set((await this.owner.must(path, form)).commandId, files.length);
  }

  private price(): string {
    return this.random.between(98, 102).toFixed(8);
  }
}

function marksOf(importNumber: number): number {
  return importNumber % IMPORTS_PER_BULK === 2 ? BULK_ROWS : 2;
}
