const MIB = 1024 * 1024;

export const LIMITS = {
  fileBytes: 4096 * MIB,
  filesPerImport: 2000,
  rowsPerImport: 100_000_000,
  lineCharacters: MIB,
  cellCharacters: 2000,
  definitionBytes: 256 * 1024,
  jsonDepth: 16,
} as const;
