import { Refusal } from '@plumbline/refusal';
import * as cell from '../layouts/cells';
import { type Header, readHeader } from '../layouts/header';
import { type FileKind, isSeriesKind, RECORD_LAYOUTS } from '../layouts/layouts';
import { looksLikeDate } from './dates';
import type { ReadingOptions } from './options';
import { type Content, type HeadRow, plainHeading, type Plan } from './plan';

/** A vendor's file has none of these columns. */
const SUBJECTS = ['series', 'id', 'calendar'];
const FRACTIONS = ['float', 'tax_rate', 'ratio'];
const PERCENTAGES = ['value', 'coupon'];

/** The plan for a file in one of the book's layouts, whose header may stand under a title. Undefined for any other file. */
export function bookPlan(head: readonly HeadRow[], file: string, options: ReadingOptions): Plan | undefined {
  const isForVendor = (options.series ?? options.column ?? options.allColumns) !== undefined;
  let fault: unknown;
  for (const row of head) {
    const { cells, line } = row;
    const named = cells.filter((text) => SUBJECTS.includes(plainHeading(text)));
    // A row of data above the header is no title, and must not be dropped as one.
    if (cells.filter(Boolean).length > 2 && cells.some(looksLikeDate) && named.length === 0) break;
    if (named.length === 0) continue;
    let header: Header;
    try {
      header = readHeader(cells, { file, line });
    } catch (error) {
      if (cells.filter(Boolean).length > 2) fault = error;
      continue;
    }
    if (isForVendor)
      throw new Refusal(
        'invalid',
        `this file of ${header.kind} names its own series, so it takes no --series or --column`,
        { file },
      );
    const columns = header.columns.map((name, at) => ({ at, name, ...contentOf(header.kind, name) }));
    const keyAt = header.columns.indexOf(
      header.kind === 'ticks' ? 'time' : header.kind === 'futures' ? 'expiry' : 'date',
    );
    return {
      kind: header.kind,
      header: header.columns,
      headings: [row],
      after: line,
      width: columns.length,
      columns,
      keyAt,
    };
  }
  if (fault instanceof Error && !isForVendor) throw fault;
  return undefined;
}

function contentOf(kind: FileKind, name: string): Content {
  const number = {
    holds: 'number',
    percent: FRACTIONS.includes(name) ? 'fraction' : PERCENTAGES.includes(name) ? 'percent' : 'never',
  } as const;
  if (isSeriesKind(kind))
    return name === 'value' ? number : { holds: name === 'date' || name === 'time' ? name : 'text' };
  const { required, optional } = RECORD_LAYOUTS[kind];
  const type = required[name] ?? optional[name];
  return type?.isNumber
    ? number
    : { holds: type === cell.date || name === 'until' || name === 'maturity' ? 'term' : 'text' };
}
