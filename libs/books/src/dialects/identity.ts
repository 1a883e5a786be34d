import { listed, quoted, Refusal } from '@plumbline/refusal';
import { meansNoValue } from '../layouts/cells';
import { bare } from '../tables/table';
import { type FoundColumn, type FoundTable, headingOf, isFigure, nameFor } from './find-table';
import { IDS, isHeaded, rankOf, SEGMENT } from './headings';
import { forOneFile, option } from './mapping';
import { columnsInUse, type Evidence, type Identity } from './plan';

/** Ranks in `IDS`. */
const [CODE, NAME] = [1, 3];

const idRank = ({ own }: FoundColumn): number => rankOf(own.slice(-1), IDS);
const hasText = ({ sample }: FoundColumn): boolean => sample.some((text) => !isFigure(text) && !meansNoValue(text));

/** The columns that say which security a row is of, the best first. A series may be called INDEX or RIC too. */
export function idsAmong(columns: readonly FoundColumn[], dates: FoundColumn | undefined): FoundColumn[] {
  const isId = (column: FoundColumn): boolean => {
    const texts = column.sample.map(bare).filter((text) => !meansNoValue(text));
    const words = texts.filter((text) => !isFigure(text));
    const mayBeDigits = idRank(column) < NAME && !isHeaded(column.own, /^(ric|tic|sym|epic|series)$/);
    return (
      2 * words.length > texts.length ||
      (mayBeDigits && texts.length > 0 && !texts.some((text) => /^[\d.,]*[.,]\d*$/.test(text)))
    );
  };
  const ids = columns.filter((each) => idRank(each) >= 0 && isId(each)).sort((a, b) => idRank(a) - idRank(b));
  if (ids.length > 0 || !dates || new Set(dates.sample).size === dates.sample.length) return ids;
  // Whatever its heading, a column of words is an id if it is what tells apart the rows of each day.
  const tellsApart = ({ sample }: FoundColumn): boolean =>
    sample.every((text) => !isFigure(text) && !meansNoValue(text)) &&
    new Set(sample.map((text, row) => `${dates.sample[row] ?? ''} ${text}`)).size === sample.length;
  return columns.filter(tellsApart).slice(0, 1);
}

/** Whether it can name the series unasked. A column `id` of numbers may only count the rows. */
export function isSymbol(id: FoundColumn): boolean {
  return isCode(id) || (idRank(id) >= 0 && hasText(id));
}

/** Whether it is headed as a symbol or a code, and not just as a name. */
export function isCode(id: FoundColumn): boolean {
  return idRank(id) >= 0 && idRank(id) <= CODE;
}

export function identityOf(
  [id, ...others]: readonly FoundColumn[],
  table: FoundTable,
  { options }: Evidence,
  naming: Partial<Pick<Identity, 'namesSeries' | 'nameIfAlone' | 'advice'>> = {},
): Identity | undefined {
  if (!id) return undefined;
  const segments = columnsInUse(table, options).filter((each) => each !== id && isHeaded(each.own, SEGMENT));
  return { id, others: others.filter(isCode), segments, namesSeries: false, ...naming };
}

/** Whether the rows that would make one series are all of one security. */
export class IdentitySurvey {
  /** The first row that shows that they are not. */
  refusal: Refusal | undefined;
  /** By series: its codes, and its last row. */
  private readonly seen = new Map<string, { readonly codes: string[]; last: readonly string[] }>();
  private readonly codes: readonly FoundColumn[];
  /** Of a file that must be of one security. */
  private readonly dates = new Set<string | undefined>();

  constructor(
    private readonly identity: Identity,
    private readonly dateAt: number,
    private readonly table: FoundTable,
    private readonly evidence: Evidence,
  ) {
    this.codes = identity.namesSeries ? identity.others : [identity.id, ...identity.others];
  }

  /** Whether the file is one security's history. */
  get isAlone(): boolean {
    return this.seen.size === 1;
  }

  /** The id of a file that must be of one security. */
  get security(): string | undefined {
    return this.identity.namesSeries ? undefined : this.seen.get('')?.codes[0];
  }

  see(cells: readonly string[], line: number): void {
    if (this.refusal) return;
    const { id, namesSeries, segments } = this.identity;
    const name = namesSeries ? bare(cells[id.at] ?? '') : '';
    let series = this.seen.get(name);
    if (!series) this.seen.set(name, (series = { codes: [], last: cells }));
    const { codes, last } = series;
    series.last = cells;
    const date = cells[this.dateAt];
    if (last[this.dateAt] === date && last[id.at] === cells[id.at]) {
      const segment = segments.find(({ at }) => last[at] !== cells[at]);
      if (segment) this.refuse(segment, bare(last[segment.at] ?? ''), cells, line, false);
    }
    this.codes.forEach((column, at) => {
      const code = bare(cells[column.at] ?? '');
      if (meansNoValue(code) || code === (codes[at] ??= code)) return;
      this.refuse(column, codes[at], cells, line, last[this.dateAt] !== date && !this.dates.has(date));
    });
    if (!namesSeries) this.dates.add(date);
  }

  /** A security can change its id from one day to the next, and cannot have two on one day. */
  private refuse(
    column: FoundColumn,
    earlier: string,
    cells: readonly string[],
    line: number,
    mayBeOne: boolean,
  ): void {
    const [{ id, namesSeries, segments, advice }, { file, options }] = [this.identity, this.evidence];
    const [name, later] = [nameFor(column, this.table.columns), bare(cells[column.at] ?? '')];
    const kept = listed(
      [earlier, later].map((value) => option('where', `${name}=${value}`)),
      'or',
    );
    const other =
      column === id
        ? advice
        : namesSeries && !segments.includes(column)
          ? `to read a series for each, add ${option('map', `series=${name}`)}`
          : undefined;
    const ways = [forOneFile(options, `to keep the rows of one, add ${kept}${other ? `; ${other}` : ''}`)];
    if (mayBeOne) ways.push(`If they are one security, add ${option('ignore', headingOf(column))}`);
    const subject = namesSeries ? `${quoted(bare(cells[id.at] ?? ''))} has` : 'it holds';
    const reason = `${subject} both ${quoted(earlier)} and ${quoted(later)}, which may be two securities. ${ways.join('. ')}`;
    this.refusal ??= new Refusal('invalid', reason, { file, line, column: headingOf(column) });
  }
}
