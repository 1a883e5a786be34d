import { isoDate, isWeekend, toDay, toInstant } from '@plumbline/calendar';
import { runIndex, seriesColumns, type Terms, weightsAt } from '@plumbline/engine';
import { validateDefinition, withRevision } from '@plumbline/methodologies';

/** A valid definition, on a calendar of plain weekdays unless it names another. */
export function define(methodology, parameters, changes = {}) {
  const common = { id: 'X', name: 'X', currency: 'USD', calendar: 'WEEKDAYS', baseDate: '2024-01-08' };
  const validated = validateDefinition({
    ...common,
    baseValue: 100,
    decimals: 4,
    carryForwardDays: 2,
    methodology,
    parameters,
    ...changes,
  });
  if ('fault' in validated) throw new Error(JSON.stringify(validated.fault));
  return withRevision(validated.definition);
}

/** An index's rules once the committee has taken these decisions, as … at the positions 101, 102… */
export function rulesOf(definition, ...decided: Terms[]) {
  const decisions = decided.map((terms, at) => ({
    ...terms,
    proposal: `${definition.id}-${at + 1}`,
    position: 101 + at,
  }));
  return { definition, decisions, version: 1 };
}

/** Values on consecutive weekdays. Undefined leaves a gap. */
export function daily(from, values) {
  const byDate = {};
  let day = toDay(from);
  for (const value of values) {
    if (value !== undefined) byDate[isoDate(day)] = value;
    do day++;
    while (isWeekend(day));
  }
  return byDate;
}

export function factsOf({ series = {}, ticks = {}, tickers = [], ...records }) {
  const columns = (all, keyOf) =>
    new Map(
      Object.entries(all).map(([name, values]) => [
        name,
        seriesColumns(
          Object.entries(values)
            .map(([at, value]) => ({ key: keyOf(at), value, position: 1 }))
            .sort((a, b) => a.key - b.key),
        ),
      ]),
    );
  const asText = (row) => Object.fromEntries(Object.entries(row).map(([column, cell]) => [column, String(cell)]));
  return {
    series: columns(series, toDay),
    ticks: columns(ticks, toInstant),
    tickers: new Set(tickers),
    records: Object.fromEntries(
      Object.entries(records).map(([kind, rows]) => [kind, rows.map((row) => ({ fields: asText(row), position: 2 }))]),
    ),
  };
}

export function run(definition, market, ticker = definition.id) {
  const facts = factsOf(market);
  const result = runIndex({ definition, facts });
  const own = result.days.flatMap(({ day, levels }) =>
    levels.filter((each) => each.ticker === ticker).map((each) => ({ ...each, day })),
  );
  const through = (date, focus?) => runIndex({ definition, facts, through: toDay(date), focus });
  return {
    result,
    dates: own.map(({ day }) => isoDate(day)),
    levels: own.map(({ level }) => level),
    flags: own.map(({ flags }) => flags.join(';')),
    stop: result.stop && `${isoDate(result.stop.day)}: ${result.stop.reason}`,
    weights: (date) =>
      Object.fromEntries(
        weightsAt({ definition }, through(date).states.at(-1), ticker).map(({ id, weight }) => [id, weight]),
      ),
    explain(date, id?) {
      const { entries } = through(date, { ticker, id }).traced;
      return {
        entries,
        value: (symbol) => Number(entries.findLast((entry) => entry.symbol === symbol).value),
        bound: entries.filter((entry) => entry.bound).map(({ label }) => label),
      };
    },
  };
}

/** The first ticker's levels once the committee has taken these decisions. */
export function levelsAfter(definition, market, ...decided: Terms[]) {
  const { days, stop } = runIndex({ ...rulesOf(definition, ...decided), facts: factsOf(market) });
  expect(stop).toBeUndefined();
  return days.map(({ levels }) => levels[0].level);
}
