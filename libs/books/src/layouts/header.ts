import { RECORD_KINDS } from '@plumbline/engine';
import { listed, type Place, quoted, Refusal } from '@plumbline/refusal';
import { columnsOf, type FileKind, SERIES_KINDS } from './layouts';

export const FILE_KINDS: readonly FileKind[] = [...SERIES_KINDS, ...RECORD_KINDS];

/** A proposal's list of securities is read like a data file, and is never imported. */
export type TableKind = FileKind | 'weights';

export interface Header {
  readonly kind: FileKind;
  /** In the file's order. An unnamed column is an empty string. */
  readonly columns: readonly string[];
}

/** How a header compares with a layout. */
export interface Fit {
  readonly kind: FileKind;
  readonly missing: readonly string[];
  readonly unknown: readonly string[];
}

export function fieldsOf(kind: TableKind): { required: readonly string[]; all: readonly string[] } {
  const { required, optional } = kind === 'weights' ? { required: ['id'], optional: ['weight'] } : columnsOf(kind);
  return { required, all: [...required, ...optional] };
}

export function isField(name: string): boolean {
  return [...FILE_KINDS, 'weights' as const].some((kind) => fieldsOf(kind).all.includes(name));
}

export function fieldNamed(heading: string): string {
  return heading
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, '_');
}

export function nearestLayout(columns: readonly string[]): Fit {
  const distance = ({ missing, unknown }: Fit): number => missing.length + unknown.length;
  return FILE_KINDS.map((kind): Fit => {
    const { required, all } = fieldsOf(kind);
    return {
      kind,
      missing: required.filter((column) => !columns.includes(column)),
      unknown: columns.filter((column) => column !== '' && !all.includes(column)),
    };
  }).reduce((best, fit) => (distance(fit) < distance(best) ? fit : best));
}

export function describeFit({ kind, missing, unknown }: Fit): string {
  const faults = [
    ...(missing.length > 0 ? [`lacks ${listed(missing)}`] : []),
    ...(unknown.length > 0 ? [`has the unknown ${listed(unknown.slice(0, 5).map(quoted))}`] : []),
  ];
  const layout = `${kind} (${fieldsOf(kind).required.join(',')})`;
  return `the header matches no file layout. The nearest is ${layout}: the header ${faults.join(', and ')}`;
}

/** Tells a file's kind from its header. An unknown column is refused: it may be a misspelt one that matters. */
export function readHeader(cells: readonly string[], place: Place): Header {
  const columns = cells.map(fieldNamed);
  while (columns.at(-1) === '') columns.pop();
  const repeated = columns.find((column, at) => column !== '' && columns.indexOf(column) !== at);
  if (repeated) throw new Refusal('invalid', `the header names the column ${quoted(repeated)} twice`, place);
  const fit = nearestLayout(columns);
  if (fit.missing.length + fit.unknown.length > 0) throw new Refusal('invalid', describeFit(fit), place);
  return { kind: fit.kind, columns };
}
