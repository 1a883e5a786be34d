import { readBook } from '@plumbline/books';
import { isoDate } from '@plumbline/calendar';
import { holdersOf, runIndex, weightsAt } from '@plumbline/engine';
import { folderOf } from '../../books/test/files';

// A book as rows, and ways to write the same market down otherwise.

export function rowsOf(files: Map<string, readonly string[]>): Record<string, ReturnType<typeof JSON.parse>> {
  return Object.fromEntries(
    [...files].map(([name, [header, ...lines]]) => {
      if (name.endsWith('.json')) return [name, JSON.parse(header)];
      const columns = header.split(',');
      const rowOf = (line) => Object.fromEntries(line.split(',').map((cell, at) => [columns[at], cell]));
      return [name, lines.map(rowOf)];
    }),
  );
}

const mapRows = (book, change) =>
  Object.fromEntries(Object.entries(book).map(([name, rows]) => [name, Array.isArray(rows) ? change(rows) : rows]));
const allRows = (book) => Object.values(book).flatMap((rows) => (Array.isArray(rows) ? rows : []));
const dateOf = (row) => row.date ?? row.expiry ?? row.time.slice(0, 10);
const times = (cell, factor) => cell && String(Number((cell * factor).toPrecision(15)));

/** From a date on, a security's prices and amounts of money are multiplied by a factor. */
function rescaled(book, id, date, factor) {
  return mapRows(book, (rows) =>
    rows.map((row) => {
      if (dateOf(row) < date) return row;
      if (row.series === id && row.value) return { ...row, value: times(row.value, factor) };
      if (row.id !== id || !row.type) return row;
      return { ...row, amount: times(row.amount, factor), price: times(row.price, factor) };
    }),
  );
}

export function withSplit(book, id, date, ratio) {
  const changed = mapRows(rescaled(book, id, date, 1 / ratio), (rows) =>
    rows.map((row) => {
      if (dateOf(row) < date) return row;
      if (row.type === 'spin-off' && row.id === id) return { ...row, ratio: times(row.ratio, 1 / ratio) };
      return row.id === id && row.shares ? { ...row, shares: times(row.shares, ratio) } : row;
    }),
  );
  return { ...changed, 'split.csv': [{ date, id, type: 'split', ratio }] };
}

const OTHER_UNITS = { GBX: ['GBP', 0.01], USD: ['USd', 100] };

export function withOtherUnit(book, id, date) {
  const rows = allRows(book).filter((row) => row.id === id);
  const first = {
    date: '2000-01-03',
    id,
    company: id,
    sector: 'Funds',
    country: 'US',
    size: 'large',
    currency: 'USD',
    shares: 1,
    float: 1,
    member: true,
  };
  const inForce = rows.findLast((row) => row.shares && row.date <= date) ?? first;
  const [currency, factor] = OTHER_UNITS[inForce.currency];
  const splits = rows.filter((row) => row.type === 'split' && row.date > inForce.date && row.date <= date);
  const row = {
    ...inForce,
    date,
    currency,
    shares: splits.reduce((shares, { ratio }) => shares * ratio, inForce.shares),
  };
  const changed = mapRows(rescaled(book, id, date, factor), (all) =>
    all
      .filter((each) => !(each.id === id && each.shares && each.date === date))
      .map((each) => (each.id === id && each.shares && each.date > date ? { ...each, currency } : each)),
  );
  return { ...changed, 'unit.csv': inForce === first ? [first, row] : [row] };
}

export function withRename(book, id, date, other) {
  const renamed = (row, column) => (row[column] === id && dateOf(row) >= date ? { ...row, [column]: other } : row);
  const changed = mapRows(book, (rows) => rows.map((row) => ['id', 'series', 'other'].reduce(renamed, row)));
  return { ...changed, [`rename-${other}.csv`]: [{ date, id, type: 'rename', other }] };
}

export function shuffled(book, random) {
  return mapRows(book, (rows) =>
    rows
      .map((row) => [random.next(), row])
      .sort(([a], [b]) => a - b)
      .map(([, row]) => row),
  );
}

export function filesOf(book) {
  const text = (rows) => {
    const columns = [...new Set<string>(rows.flatMap(Object.keys))].filter((column) =>
      rows.some((row) => row[column] !== undefined),
    );
    return [columns.join(), ...rows.map((row) => columns.map((column) => row[column] ?? '').join())];
  };
  const files = Object.entries(mapRows(book, (rows) => rows.length > 0 && text(rows))).filter(([, content]) => content);
  return Object.fromEntries(files);
}

/** Every level, and the weights at each tenth close, by name. `idOf` gives a security the same name in two books. */
export async function figuresOf(book, idOf = (id) => id) {
  const { catalogue, facts } = await readBook(folderOf(filesOf(book)));
  const figures = new Map<string, number>();
  for (const definition of catalogue.parentsFirst()) {
    const keepStatesAt = runIndex({ definition, facts })
      .days.map(({ day }) => day)
      .filter((_, at) => at % 10 === 0);
    const { days, states, stop } = runIndex({ definition, facts, keepStatesAt });
    if (stop) throw new Error(`${definition.id} stopped: ${stop.reason}`);
    for (const { day, levels } of days)
      for (const { ticker, level } of levels) figures.set(`${ticker} ${isoDate(day)}`, Number(level));
    for (const state of states)
      for (const ticker of holdersOf(definition))
        for (const { id, weight } of weightsAt({ definition }, state, ticker))
          figures.set(`${ticker} ${isoDate(state.day)} ${idOf(id)}`, weight);
  }
  return figures;
}
