import { FILES } from '../manifest';
import type { Figures } from '../recalculate/figures';
import type { Ledger } from '../recalculate/ledger';
import { csvOf } from '../table';
import { documentsOf } from './documents';
import { renderFiles, type Subject } from './rendering-1/files';

/** Makes every file of an extract that is meant for a person or a spreadsheet, from proved events alone. */
export type Rendering = (subject: Subject) => Map<string, Buffer>;

/** By the number in the manifest. None is ever changed or removed, as its extracts are verified against it. */
export const RENDERINGS = { 1: renderFiles } as const satisfies Record<number, Rendering>;

export const NEWEST_RENDERING = 1 satisfies keyof typeof RENDERINGS;

/** Before renderings were numbered, each release worded these in its own way, so they cannot be made again. */
export const UNNUMBERED_PROSE: readonly string[] = [
  'report.html',
  ...['a-inputs', 'b-methodology', 'c-judgement', 'd-set-aside', 'e-departures', 'f-people'].map(articleFile),
  ...['g-complaints', 'h-communications'].map(articleFile),
];

function articleFile(point: string): string {
  return `8-1-${point}.csv`;
}

/** The other readable files of such an extract. */
export function unnumberedFiles(ledger: Ledger, { levels, weights }: Figures): Map<string, Buffer> {
  return new Map([[FILES.levels, csvOf(levels)], [FILES.weights, csvOf(weights)], ...documentsOf(ledger)]);
}
