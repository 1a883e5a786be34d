import { counted, quoted, Refusal } from '@plumbline/refusal';
import { LIMITS } from '../limits';
import type { BadRows } from '../market-data/bad-rows';
import { meansNoValue } from '../layouts/cells';
import { bare, type RowHandler, type Table, type TableFacts } from '../tables/table';
import { looksLikeDate } from './dates';
import { extent, type HeadRow, isFigure, tidy } from './find-table';
import {
  cellTypeOf,
  type Column,
  columnsIn,
  type Evidence,
  filterOf,
  givesSeries,
  holdsNumbers,
  keyOf,
  type Plan,
  subjectOf,
} from './plan';

const SUMMARY =
  /^(©|((grand |sub)?totals?|sum(me|mary)?|average|mean|count|min(imum)?|max(imum)?|highest|lowest|line count|sources?|notes?|copyright)(?![\p{L}\p{N}]))/iu;
/** As a spreadsheet writes an error, or a date that is too wide for its cell. */
const ERROR = /^#(N\/A|[A-Z/0]+[!?]|#+$)/i;

export interface RowCounts {
  readonly notes: number;
  /** Rows that `--where` left out. */
  readonly leftOut: number;
}

/** Gives the rows of data, and counts the others. A row that may be damaged data goes to `badRows`. */
export async function eachDataRow(
  table: Table,
  plan: Plan,
  evidence: Evidence,
  take: RowHandler['row'],
  badRows: BadRows,
): Promise<TableFacts & RowCounts> {
  const { file } = evidence;
  const { after, above, columns } = plan.table;
  const [key, keeps, notes] = [keyOf(plan), filterOf(plan.table, evidence), new Notes(plan)];
  const headers = new Set(
    above.filter((row) => extent(row) > 1 || row.line === after).map(({ cells }) => cells.join()),
  );
  const refuse = ({ cells, line }: HeadRow): Refusal =>
    key
      ? new Refusal('invalid', `${quoted(bare(cells[key.at] ?? ''))} is not a real date`, {
          file,
          line,
          // Above its first date, a vendor's row may be a heading, with no column of dates to speak of.
          column: hasBegun || plan.isOwnLayout ? key.heading : undefined,
        })
      : new Refusal(
          'invalid',
          `${quoted(bare(cells.find(Boolean) ?? ''))} stands among the data, and is no row of it`,
          { file, line },
        );
  const counts = { notes: 0, leftOut: 0 };
  let [hasBegun, lastKey] = [false, ''];
  let footer: HeadRow | undefined;
  let comment: HeadRow | undefined;

  const row = (raw: readonly string[], line: number): void => {
    if (line > LIMITS.rowsPerImport)
      throw new Refusal('too-large', `an import may hold at most ${counted(LIMITS.rowsPerImport, 'row')}`, {
        file,
        line,
      });
    const cells = raw.map(tidy);
    if (line <= after || !cells.some(Boolean)) return;
    const date = key ? (cells[key.at] ?? '') : '';
    if (date === '' || (date !== lastKey && !looksLikeDate(date))) {
      const [isHeader, isComment] = [headers.has(cells.join()), notes.isComment(cells)];
      const isSilent = isHeader || isComment;
      // A second table under a comment of its own may be of another security.
      if (isComment && hasBegun && !above.some((each) => each.cells.join() === cells.join())) comment = { cells, line };
      if (isHeader && !plan.isOwnLayout && !plan.identity) footer ??= comment;
      if (isSilent || notes.isNote(cells, hasBegun)) {
        if (hasBegun && !isSilent) footer ??= { cells, line };
        counts.notes++;
        return;
      }
      if (key && keeps(cells)) throw refuse({ cells, line });
    }
    // What was taken for a footer has data after it.
    if (footer) badRows.add(refuse(footer));
    hasBegun = true;
    footer = comment = undefined;
    const isEmptyDay =
      givesSeries(plan) && !plan.isOwnLayout && cells.every((text, at) => at === key?.at || meansNoValue(text));
    if (
      (cells.length < columns.length && !isEmptyDay && plan.kind !== 'weights') ||
      cells.slice(columns.length).some(Boolean)
    )
      throw new Refusal(
        'invalid',
        `the row has ${counted(cells.length, 'cell')}, and the header has ${columns.length}`,
        {
          file,
          line,
        },
      );
    if (!keeps(cells)) {
      counts.leftOut++;
      return;
    }
    lastKey = date;
    notes.see(cells);
    take(cells, line);
  };
  const facts = await table.each({ row: (raw, line) => badRows.attempt(() => row(raw, line)) });
  return { ...facts, ...counts };
}

/** Tells a note from a row of data that has no date. In doubt it is data, so that it is refused and not lost. */
class Notes {
  private readonly key: Column | undefined;
  private readonly subjectAt: number;
  private readonly numbers: readonly Column[];
  private readonly subjects = new Set<string>();

  constructor(private readonly plan: Plan) {
    const columns = columnsIn(plan).filter(({ at }) => at >= 0);
    this.key = keyOf(plan);
    this.subjectAt = columns.find(({ field }) => field === subjectOf(plan.kind))?.at ?? plan.identity?.id.at ?? -1;
    this.numbers = columns.filter(holdsNumbers);
  }

  see(cells: readonly string[]): void {
    this.subjects.add(cells[this.subjectAt] ?? '');
  }

  /** It may stand anywhere. `#AAA` may be an id, and `#2024-01-02` a row that is wanted after all. */
  isComment(cells: readonly string[]): boolean {
    const [first = ''] = cells;
    if (!first.startsWith('#') || ERROR.test(first) || looksLikeDate(first.slice(1).trim())) return false;
    return /^#+\s/.test(first) || !(this.hasFigure(cells) || this.hasType(cells));
  }

  isNote(cells: readonly string[], hasBegun: boolean): boolean {
    const [filled, subject = ''] = [cells.filter(Boolean).length, cells[this.subjectAt]];
    if (this.isSummary(cells)) return true;
    if (this.hasFigure(cells) || (subject !== '' && this.subjects.has(subject) && filled > 1)) return false;
    // With no date to tell by, a row that has an id is data, unless that is a sentence or a rule.
    if (!this.key) return subject === '' || (filled < 3 && /(\S+\s+){4}|: |^[`=_*]+$/.test(subject));
    const date = cells[this.key.at] ?? '';
    if (givesSeries(this.plan) || filled === 1 || (filled === 2 && date !== '' && !ERROR.test(date))) return true;
    // A row of units may follow the header.
    return !hasBegun && this.numbers.length > 0 && !cells.some((text) => /\d/.test(text)) && !this.hasType(cells);
  }

  /** TOTAL, MAX and SUM are tickers, and a company's name may start with such a word. */
  private isSummary(cells: readonly string[]): boolean {
    const labelAt = cells.findIndex(Boolean);
    const [label = '', subject = ''] = [cells[labelAt], cells[this.subjectAt]];
    const word = SUMMARY.exec(label)?.[0];
    if (word === undefined) return false;
    if (labelAt !== this.subjectAt) return labelAt === this.key?.at || subject === '';
    if (/:( |$)|^©/.test(label)) return true;
    const hasOnlyFigures = cells.every((text, at) => at <= labelAt || meansNoValue(text) || isFigure(text));
    return word === label && label !== label.toUpperCase() && !this.subjects.has(label) && hasOnlyFigures;
  }

  private hasType(cells: readonly string[]): boolean {
    const column = columnsIn(this.plan).find(({ field }) => field === 'type');
    return column !== undefined && cellTypeOf(this.plan.kind, 'type')?.read(cells[column.at] ?? '') !== undefined;
  }

  private hasFigure(cells: readonly string[]): boolean {
    return this.numbers.some(({ at }) => isFigure(cells[at] ?? ''));
  }
}
