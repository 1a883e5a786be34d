import type { Fields, RecordKind } from '@plumbline/engine';
import { Refusal } from '@plumbline/refusal';
import * as cell from '../layouts/cells';
import { CANCELLED, RECORD_LAYOUTS } from '../layouts/layouts';
import { detached, isSameNumber } from './decimal-text';
import { badCell, type Locate, otherRow, type RowReader } from './row-reader';

export interface ReadRecord {
  readonly fields: Fields;
  readonly origin: number;
}

/** The records of one kind, from all the files of one import. */
export class RecordSet {
  readonly byKey = new Map<string, ReadRecord>();

  constructor(
    private readonly kind: RecordKind,
    private readonly locate: Locate,
  ) {}

  reader(header: readonly string[]): RowReader {
    const { required, optional } = RECORD_LAYOUTS[this.kind];
    const columns = Object.entries({ ...required, ...optional, [CANCELLED]: cell.boolean })
      .map(([name, type]) => ({ name, type, at: header.indexOf(name), isRequired: name in required }))
      .filter(({ at }) => at >= 0);

    const row = (cells: readonly string[], origin: number): boolean => {
      const fields: Record<string, string> = {};
      for (const { name, type, at, isRequired } of columns) {
        const text = (cells[at] ?? '').trim();
        if (!isRequired && (text === '' || (type.isNumber && cell.meansNoValue(text)))) continue;
        const value = type.read(text);
        if (value === undefined) throw badCell(this.locate(origin), name, text, type.expected);
        if (name === CANCELLED ? value === 'true' : value !== '') fields[name] = detached(value);
      }
      this.add({ fields, origin });
      return true;
    };
    return { row };
  }

  private add(record: ReadRecord): void {
    const { fields, origin } = record;
    const fault = isCancelled(fields) ? undefined : RECORD_LAYOUTS[this.kind].faultIn?.(fields);
    if (fault) throw new Refusal('invalid', fault.problem, { ...this.locate(origin), column: fault.column });

    const key = recordKey(this.kind, fields);
    const earlier = this.byKey.get(key);
    if (!earlier) this.byKey.set(key, record);
    else if (!isSameRecord(this.kind, earlier.fields, fields)) {
      const place = this.locate(origin);
      const advice = RECORD_LAYOUTS[this.kind].sequence?.advice(fields);
      const other = otherRow(this.locate(earlier.origin), place);
      throw new Refusal(
        'invalid',
        `${describeRecord(this.kind, fields)} is given twice, and differently on ${other}${advice ? `; ${advice}` : ''}`,
        place,
      );
    }
  }
}

export function recordKey(kind: RecordKind, fields: Fields): string {
  const { key, sequence } = RECORD_LAYOUTS[kind];
  const columns = sequence && sequence.column in fields ? [...key, sequence.column] : key;
  return columns.map((column) => fields[column] ?? '').join('\t');
}

export function describeRecord(kind: RecordKind, fields: Fields): string {
  return `the row for ${recordKey(kind, fields).split('\t').filter(Boolean).join(', ')}`;
}

export function isCancelled(fields: Fields): boolean {
  return CANCELLED in fields;
}

export function isSameRecord(kind: RecordKind, a: Fields, b: Fields): boolean {
  if (isCancelled(a) || isCancelled(b)) return isCancelled(a) === isCancelled(b);
  const { required, optional } = RECORD_LAYOUTS[kind];
  return Object.entries({ ...required, ...optional }).every(([column, { isNumber }]) => {
    const [first, second] = [a[column], b[column]];
    return first === second || (isNumber && first !== undefined && second !== undefined && isSameNumber(first, second));
  });
}
