import type { FileReport } from '@plumbline/market-data';
import { alignedLines } from './table';

/** How each column of a file was understood, and its first and last rows as they were read. */
export function readingLines({ file, kind, columns = [], rows = [] }: FileReport): string[] {
  const roles = columns.map(({ number, heading, role, note }) => [String(number ?? ''), heading, role, note]);
  const fields = [...new Set(rows.flatMap((row) => Object.keys(row.fields)))];
  const cells = rows.map((row) => [String(row.line), ...fields.map((field) => row.fields[field] ?? '')]);
  const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
  return [
    `${file} is read as ${kind}:`,
    ...indented(alignedLines(['column', 'heading', 'role', 'note'], roles)),
    ...(rows.length > 0 ? ['Its first and last rows:', ...indented(alignedLines(['line', ...fields], cells))] : []),
    '',
  ];
}
