import { RECORD_KINDS } from '@plumbline/engine';
import { listed, type Place, quoted, Refusal } from '@plumbline/refusal';
import { columnsOf, type FileKind, SERIES_KINDS } from './layouts';

export interface Header {
  readonly kind: FileKind;
  /** In the file's order. An unnamed column is an empty string. */
  readonly columns: readonly string[];
}

/** Tells a file's kind from its header. An unknown column is refused: it may be a misspelt one that matters. */
export function readHeader(cells: readonly string[], place: Place): Header {
  const columns = cells.map((cell) =>
    cell
      .trim()
      .toLowerCase()
      .replace(/[\s-]+/g, '_'),
  );
  while (columns.at(-1) === '') columns.pop();

  const fits = [...SERIES_KINDS, ...RECORD_KINDS].map((kind) => {
    const { required, optional } = columnsOf(kind);
    const missing = required.filter((column) => !columns.includes(column));
    const unknown = columns.filter(
      (column) => column !== '' && !required.includes(column) && !optional.includes(column),
    );
    return { kind, required, missing, unknown, distance: missing.length + unknown.length };
  });
  const { kind, required, missing, unknown } = fits.reduce((best, fit) => (fit.distance < best.distance ? fit : best));

  const repeated = columns.find((column, at) => column !== '' && columns.indexOf(column) !== at);
  if (repeated) throw new Refusal('invalid', `the header names the column ${quoted(repeated)} twice`, place);
  if (missing.length + unknown.length === 0) return { kind, columns };

  const faults = [
    ...(missing.length > 0 ? [`lacks ${listed(missing)}`] : []),
    ...(unknown.length > 0 ? [`has the unknown ${listed(unknown.slice(0, 5).map(quoted))}`] : []),
  ];
  const nearest = `The nearest is ${kind} (${required.join(',')}): the header ${faults.join(', and ')}`;
  throw new Refusal('invalid', `the header matches no file layout. ${nearest}`, place);
}
