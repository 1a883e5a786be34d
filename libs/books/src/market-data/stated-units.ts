import type { FactSheet, Fields } from '@plumbline/engine';
import { Exact, majorCurrency, unitSize } from '@plumbline/methodologies';
import { listed, Refusal } from '@plumbline/refusal';
import { mayBeSameUnit, quoteUnitsOf, type StatedUnit } from '../dialects/units';
import { BadRows } from './bad-rows';
import type { DataFile, MarketData } from './market-data';

/** Shares in these are usually quoted in the minor unit, and their dividends declared in either. */
const OFTEN_IN_MINOR_UNITS = ['GBP', 'ZAR', 'ILS'];
const NAMES: Readonly<Record<string, string>> = { GBP: 'pounds (GBP)', GBX: 'pence (GBX)', '%': 'percent' };
const MONEY = ['value', 'price', 'amount', 'face'];

type Stated = StatedUnit & { readonly file: DataFile };

/** The series and securities for which the files state a unit. */
export function subjectsWithUnits({ files }: MarketData): string[] {
  return [...new Set(files.flatMap(({ units = [] }) => units.map(({ subject }) => subject)))];
}

/**
 * Refuses, by line, a figure whose stated unit is not the one in which its security is quoted. A number is stored
 * bare, so it would be taken for one in that unit. A security with no reference data must be in one of `indexUnits`.
 */
export function checkStatedUnits(
  data: MarketData,
  records: FactSheet['records'],
  indexUnits: readonly string[] = [],
): void {
  const all = data.files.flatMap((file) => (file.units ?? []).map((each) => ({ ...each, file })));
  if (all.length === 0) return;
  const rowsById = new Map<string, Fields[]>();
  for (const { fields } of [...(records.equities ?? []), ...(records.bonds ?? [])])
    rowsById.set(fields.id ?? '', [...(rowsById.get(fields.id ?? '') ?? []), fields]);
  const prices = new Map<string, { readonly first: Stated; count: number }>();
  for (const stated of all.filter(isOfSeries)) {
    const entry = prices.get(stated.subject) ?? { first: stated, count: 0 };
    prices.set(stated.subject, { ...entry, count: entry.count + stated.count });
  }

  const faultIn = (stated: Stated): string | undefined => {
    const { unit, subject, field, number } = stated;
    const is = `${number} is in ${nameOf(unit)}`;
    if (!MONEY.includes(field)) return `${is}, but ${field} is no sum of money`;
    const rows = rowsDuring(rowsById.get(subject) ?? [], stated);
    // A bond's price is a percentage of its face.
    if (unit === '%' && (!isOfSeries(stated) || rows.some((row) => 'face' in row))) return undefined;
    const other = rows.find(({ currency = '' }) => !mayBeSameUnit(unit, currency))?.currency;
    if (other !== undefined) return `${is}, but ${subject} is quoted in ${nameOf(other)}; ${howToWrite(stated, other)}`;
    if (rows.length > 0) return undefined;

    const { first, count = 0 } = prices.get(subject) ?? {};
    if (first && !mayBeSameUnit(unit, first.unit))
      return `${is}, but a value of ${subject} is in ${nameOf(first.unit)}; ${howToWrite(stated, first.unit)}`;
    const hasBareValues = stated.isInCell && count < (data.series.observations.columns.get(subject)?.length ?? 0);
    const isDoubtful = quoteUnitsOf(unit).some(
      (each) => OFTEN_IN_MINOR_UNITS.includes(majorCurrency(each)) || majorCurrency(each) !== each,
    );
    if (isDoubtful && (hasBareValues || !first))
      return `${is}, and no row of equities says in what unit ${subject} is quoted; add one, or write the bare number in the unit of its other prices`;
    return first || indexUnits.length === 0 || indexUnits.some((each) => mayBeSameUnit(unit, each))
      ? undefined
      : `${is}, but ${subject} has no row of equities, and so is taken to be quoted in ${listed([...new Set(indexUnits)], 'or')}`;
  };
  const badRows = new BadRows();
  for (const stated of all) {
    const fault = faultIn(stated);
    if (fault)
      badRows.add(new Refusal('invalid', fault, { file: stated.file.name, line: stated.line, column: stated.column }));
  }
  badRows.refuseAny();
}

/** For files that are read where no security's quote unit is known. */
export function checkNoUnits(files: readonly Pick<DataFile, 'name' | 'units'>[], advice: string): void {
  const badRows = new BadRows();
  for (const { name, units = [] } of files) {
    for (const { number, unit, line, column } of units)
      badRows.add(new Refusal('invalid', `${number} is in ${nameOf(unit)}; ${advice}`, { file: name, line, column }));
  }
  badRows.refuseAny();
}

function isOfSeries({ file: { kind } }: Stated): boolean {
  return kind === 'observations' || kind === 'ticks';
}

/** The rows in force at some time in the span. Before the first row, that one is the best guide. */
function rowsDuring(rows: readonly Fields[], { from, to }: Stated): Fields[] {
  const inOrder = rows.toSorted(({ date: a = '' }, { date: b = '' }) => (a < b ? -1 : 1));
  const first = Math.max(
    inOrder.findLastIndex(({ date = '' }) => date <= from),
    0,
  );
  return inOrder.filter(({ date = '' }, at) => at === first || (at > first && date <= to));
}

function nameOf(unit: string): string {
  const [code = unit, other] = quoteUnitsOf(unit);
  return other ? unit : (NAMES[code] ?? code);
}

function howToWrite({ unit, number }: Stated, wanted: string): string {
  const [to = wanted] = quoteUnitsOf(wanted);
  const from = quoteUnitsOf(unit).find((each) => majorCurrency(each) === majorCurrency(to));
  return from
    ? `write it as ${new Exact(number).times(unitSize(from)).div(unitSize(to)).toString()}`
    : 'convert it to that';
}
