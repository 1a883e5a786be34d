import type { Figures, Period } from '../../recalculate/figures';
import type { Ledger } from '../../recalculate/ledger';
import { csvOf, jsonOf } from '../../table';
import { documentsOf } from '../documents';
import { Article8 } from './article-8';
import { type TableName, tableOf } from './columns';
import { reportOf } from './report';
import { type Wording, WORDING_FILE } from './wording';

// Extracts in other people's hands are verified against what this folder writes, byte for byte, so it never changes.
// To write anything otherwise, add a rendering: see "Renderings" in docs/reference/extract-format.md.

/** All that the readable files are made from. */
export interface Subject {
  readonly ledger: Ledger;
  readonly figures: Figures;
  readonly period: Period;
  /** The size of the log at the checkpoint. */
  readonly size: number;
  readonly signer: string;
  readonly wording: Wording;
}

export function renderFiles({ ledger, figures, period, size, signer, wording }: Subject): Map<string, Buffer> {
  const records = new Article8(ledger, figures, period);
  const tables = Object.entries(records.tables).map(
    ([name, entries]) => [name, csvOf(tableOf(name as TableName, entries))] as const,
  );
  return new Map([
    ['report.html', Buffer.from(reportOf(records, { size, signer, wording }))],
    ['weights.csv', csvOf(figures.weights)],
    ['8-1-a-inputs.csv', records.inputs],
    ...tables,
    ...documentsOf(ledger),
    [WORDING_FILE, jsonOf(wording)],
  ]);
}
