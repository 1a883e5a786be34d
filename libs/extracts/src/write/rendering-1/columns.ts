import type { Row, Table } from '../../table';

const INPUT = ['kind', 'name', 'date', 'value', 'quality', 'source', 'submitted_by', 'position'] as const;

/** The tables of an extract, besides the weights. Programs read them, so a later rendering only adds columns at the end. */
export const COLUMNS = {
  'levels.csv': [
    ...['date', 'ticker', 'level', 'first_published', 'status', 'flags', 'first_position', 'position', 'restated_by'],
    ...['signed_by', 'signed_at', 'signed_how', 'first_signed_by', 'first_signed_at'],
    ...['version', 'revision', 'inputs_at', 'publication'],
  ],
  '8-1-a-inputs.csv': [...INPUT, 'use', 'received_at', 'import_reason'],
  '8-1-b-methodology.csv': [
    ...['version', 'methodology', 'in_force_from', 'applied_in_period', 'decision', 'position', 'file'],
    'revision',
  ],
  '8-1-c-judgement.csv': [
    ...['proposal', 'kind', 'date', 'terms', 'reason', 'proposed_by', 'votes', 'outcome', 'closed', 'position'],
    ...['consultation', 'opened', 'quorum', 'impact', 'rescinded_by', 'announced', 'listed_because'],
  ],
  '8-1-c-votes.csv': [
    ...['proposal', 'revision', 'member', 'vote', 'reason', 'time', 'position', 'fate'],
    ...['was_member', 'member_since', 'appointed_by', 'appointment_position', 'impact_seen', 'impact_position'],
  ],
  '8-1-c-impact.csv': ['proposal', 'impact_position', 'figure', 'date', 'ticker', 'id', 'before', 'after', 'change_bp'],
  '8-1-c-comments.csv': ['proposal', 'comment', 'time', 'confidential', 'from', 'text', 'reply'],
  '8-1-c-earlier-decisions.csv': ['proposal', 'kind', 'date', 'terms', 'approved_by', 'closed', 'position'],
  '8-1-d-set-aside.csv': [...INPUT, 'reason', 'received_at', 'import_reason', 'decision'],
  '8-1-e-departures.csv': ['date', 'kind', 'what_happened', 'person', 'position'],
  '8-1-f-people.csv': ['person', 'part', 'source', 'times'],
  '8-1-f-members.csv': ['member', 'change', 'roles', 'changed_by', 'time', 'position'],
  '8-1-g-complaints.csv': [
    ...['complaint', 'received', 'from', 'text', 'investigator', 'outcome', 'findings', 'told_on', 'documents'],
    'position',
  ],
  '8-1-h-communications.csv': ['time', 'party', 'channel', 'text', 'recorded_by', 'position'],
  'reconciliations.csv': [
    ...['ticker', 'from', 'to', 'file', 'sha256', 'tolerance_bp', 'days_compared', 'breaks', 'weight_breaks'],
    ...['findings', 'known_at', 'recorded_by', 'time', 'position'],
  ],
} as const;

export type TableName = keyof typeof COLUMNS;

/** One row, by its columns. A cell that is left out is empty. */
export type Entry<Name extends TableName> = { readonly [Column in (typeof COLUMNS)[Name][number]]?: string | number };

export function tableOf(name: TableName, entries: Iterable<Entry<TableName>>): Table<Iterable<Row>> {
  const header = COLUMNS[name];
  function* rows(): Generator<Row> {
    for (const entry of entries) yield header.map((column) => String(entry[column] ?? ''));
  }
  return { header, rows: rows() };
}
