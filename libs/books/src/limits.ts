import { Refusal } from '@plumbline/refusal';

const MIB = 1024 * 1024;

export const LIMITS = {
  fileBytes: 4096 * MIB,
  /** Of gzip, past its first 16 MiB. */
  expansion: 200,
  sheetBytes: 64 * MIB,
  sheetUnpackedBytes: 128 * MIB,
  sheetCells: 20_000_000,
  filesPerImport: 2000,
  rowsPerImport: 100_000_000,
  lineCharacters: MIB,
  cellCharacters: 2000,
  definitionBytes: 256 * 1024,
  /** A document of a complaint. */
  documentBytes: 10 * MIB,
  jsonDepth: 16,
  /** How many a refusal names. */
  badRows: 50,
} as const;

export function fileTooLarge(file: string): Refusal {
  return new Refusal('too-large', `a file may hold at most ${LIMITS.fileBytes / MIB} MiB`, { file });
}
