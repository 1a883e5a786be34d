import { Refusal } from '@plumbline/refusal';
import { isSeriesKind } from '../layouts/layouts';
import { columnsNamed, tableOfDates, tableUnder } from './find-table';
import { headerRefusal, layoutPlan, mappedKind, mappedTable, ownHeader } from './layout-plan';
import { forOneFile } from './mapping';
import type { Evidence, Plan } from './plan';
import { isEpoch } from './times';
import { valuesPlan } from './values-plan';

/** Finds a data file's table, and gives each column its role: as a person said, as a layout's header says, or by content. */
export function dataPlan(evidence: Evidence): Plan {
  const { file, head, options, mapped } = evidence;
  const isMapped = mapped.size > 0 || options.kind !== undefined;
  const kind = options.kind ?? (isMapped ? mappedKind(evidence) : undefined);
  if (kind !== undefined && !isSeriesKind(kind)) return layoutPlan(kind, evidence, mappedTable(kind, evidence));

  const isForVendor = (options.series ?? options.column ?? options.allColumns) !== undefined;
  const header = isMapped ? undefined : ownHeader(evidence);
  if (header?.isExact) {
    if (!isForVendor) return layoutPlan(header.kind, evidence, tableUnder(header.row, head), true);
    const reason = `this file of ${header.kind} names its own series, so it takes no --series or --column`;
    throw new Refusal('invalid', reason, { file });
  }

  const date = mapped.get('date');
  const takesEpochs =
    options.ticks === true ||
    kind === 'ticks' ||
    mapped.has('time') ||
    (options.zone !== undefined && (!options.isWholeBook || options.isOneFile === true));
  const dated = tableOfDates(head, takesEpochs);
  // A list of series above the table may have a header like a layout's.
  if (header && !isForVendor && (!dated || dated.after < header.row.line || dated.header.includes(header.row)))
    throw headerRefusal(header, evidence);
  // With a date given, any dates in the rows are about something else, and say nothing of where the table starts.
  const hasDates =
    dated &&
    !(
      date &&
      ('constant' in date || !dated.dated.some(({ at }) => columnsNamed(date.column, dated.columns)[0]?.at === at))
    );
  if (hasDates) return valuesPlan(dated, evidence);
  if (date ?? mapped.has('time')) return valuesPlan(mappedTable('observations', evidence), evidence);

  const advice = head.some(({ cells }) => cells.some(isEpoch))
    ? 'for epoch times, add --ticks; or, if they are of closes, name their zone, as in --zone America/New_York'
    : "give its date with --map date:=YYYY-MM-DD, and its other fields likewise; docs/reference/files.md lists each layout's";
  const problem = 'the header matches no file layout, and no column holds dates beside values';
  throw new Refusal('invalid', `${problem}. ${forOneFile(options, advice)}`, { file, line: head[0]?.line });
}
