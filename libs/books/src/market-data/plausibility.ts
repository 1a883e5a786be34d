import { isoDate, toDay } from '@plumbline/calendar';
import { type FactSheet, type Fields, KnownFacts, RenameHistory } from '@plumbline/engine';
import { type Bond, BOND_EVENT_TYPES, type Facts } from '@plumbline/methodologies';
import { quoted, Refusal } from '@plumbline/refusal';
import type { CellFault } from '../layouts/record-layout';
import { BadRows } from './bad-rows';
import type { MarketData } from './market-data';
import { isCancelled, type ReadRecord } from './record-set';

/** What is known of securities once the files are in. */
interface Securities extends Pick<Facts, 'equities' | 'bonds' | 'events'> {
  /** Every id that the security has had or will have. */
  idsOf(id: string): readonly string[];
  isPriced(id: string): boolean;
}

/** `sheet` holds the records as they will be, and says which series have any value on record. */
function securitiesOf(data: MarketData, sheet: FactSheet): Securities {
  const [known, renames] = [new KnownFacts(sheet), new RenameHistory(sheet.records)];
  const { columns } = data.series.observations;
  return {
    equities: known.equities,
    bonds: known.bonds,
    events: known.events,
    idsOf: (id) => renames.withAliases([id]),
    isPriced: (id) => (columns.get(id)?.withoutCancellations().length ?? 0) > 0 || known.series(id).lastKey > -Infinity,
  };
}

/** Refuses, by line, a schedule entry or a corporate event that makes no sense beside the other facts. */
export function checkPlausible(data: MarketData, known: FactSheet): void {
  const securities = securitiesOf(data, known);
  const badRows = new BadRows();
  for (const [kind, check] of [
    ['schedules', faultInBondRecord],
    ['corporate-events', faultInEvent],
  ] as const) {
    for (const { fields, origin } of recordsIn(data, kind)) {
      const fault = check(fields, securities);
      if (!fault) continue;
      // Whoever imports a vendor's file may have taken it for one of prices.
      const isVendors = kind === 'corporate-events' && data.files[data.fileIndexOf(origin)]?.keyColumn !== undefined;
      const note = isVendors
        ? ' (the file holds dividends, splits or the like, and is read as corporate events: date,id,type)'
        : '';
      badRows.add(new Refusal('invalid', fault.problem + note, { ...data.locate(origin), column: fault.column }));
    }
  }
  badRows.refuseAny();
}

/** The rows that are not cancellations. */
export function recordsIn(data: MarketData, kind: 'schedules' | 'corporate-events'): ReadRecord[] {
  return [...(data.records.get(kind)?.byKey.values() ?? [])].filter(({ fields }) => !isCancelled(fields));
}

function faultInBondRecord({ id = '', date = '', type = '' }: Fields, securities: Securities): CellFault | undefined {
  const maturity = bondRowsOf(id, securities).at(-1)?.terms.maturity;
  if (maturity === undefined)
    return { column: 'id', problem: `${quoted(id)} is an unknown security: no bond has that id` };
  if (type === 'default' || toDay(date) <= maturity) return undefined;
  return { column: 'date', problem: `the ${type} on ${date} is after the maturity of ${id}, on ${isoDate(maturity)}` };
}

function faultInEvent(fields: Fields, securities: Securities): CellFault | undefined {
  const { id = '', type = '' } = fields;
  if (BOND_EVENT_TYPES.some((each) => each === type)) return faultInBondRecord(fields, securities);
  const ids = securities.idsOf(id);
  if (ids.every((each) => securities.equities.of(each).length === 0)) {
    const isBond = bondRowsOf(id, securities).length > 0;
    if (isBond && type !== 'rename') return { column: 'type', problem: `${id} is a bond, and cannot have a ${type}` };
    if (!isBond && !ids.some((each) => securities.isPriced(each))) {
      return {
        column: 'id',
        problem: `${quoted(id)} is an unknown security: it has neither reference data nor a price`,
      };
    }
  }
  return type === 'rename' ? faultInRename(fields, securities) : undefined;
}

function bondRowsOf(id: string, securities: Securities): Bond[] {
  return securities
    .idsOf(id)
    .flatMap((each) => securities.bonds.of(each))
    .sort((a, b) => a.day - b.day);
}

function faultInRename({ id = '', date = '', other = '' }: Fields, { events }: Securities): CellFault | undefined {
  const rival = events
    .between(toDay(date) - 1, toDay(date))
    .find((event) => event.type === 'rename' && (event.id === id) !== (event.other === other));
  return rival?.type === 'rename'
    ? { column: 'other', problem: `cannot be, as ${rival.id} is renamed ${rival.other} on the same day` }
    : undefined;
}
