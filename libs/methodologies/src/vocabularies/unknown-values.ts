import { type Day, isoDate } from '@plumbline/calendar';
import { counted, listed, quoted } from '@plumbline/refusal';
import { IndexStopped } from '../core/index-stopped';

const MOST_VALUES_NAMED = 20;
const MOST_SECURITIES_NAMED = 3;

/** A column that is read in a closed vocabulary. */
export interface ClosedColumn {
  readonly noun: string;
  /** Completes "Correct the data, or …". */
  readonly wayOut: string;
}

/** The unknown values that could change a review. They stop the index together, so that all can be settled at once. */
export class UnknownValues {
  private readonly found = new Map<string, { readonly column: ClosedColumn; readonly ids: Set<string> }>();

  add(id: string, column: ClosedColumn, values: readonly string[]): void {
    for (const value of values) {
      const name = `the ${column.noun} ${quoted(value)}`;
      this.found.set(name, { column, ids: (this.found.get(name)?.ids ?? new Set<string>()).add(id) });
    }
  }

  stopIfAny(day: Day): void {
    if (this.found.size === 0) return;
    const values = [...this.found].map(
      ([name, { ids }]) => `${name} (${atMost(MOST_SECURITIES_NAMED, [...ids], 'other')})`,
    );
    const waysOut = [...new Set([...this.found.values()].map(({ column }) => column.wayOut))];
    throw new IndexStopped(
      `on ${isoDate(day)}, ${atMost(MOST_VALUES_NAMED, values, 'other value')} ${values.length > 1 ? 'are' : 'is'} ` +
        `neither known nor declared. Correct the data, or ${waysOut.join('; ')}`,
    );
  }
}

function atMost(most: number, items: readonly string[], other: string): string {
  return listed(items.length > most ? [...items.slice(0, most), counted(items.length - most, other)] : items);
}
