import type { Definition } from '@plumbline/methodologies';
import { type FactSheet, seriesColumns } from './facts/fact-sheet';
import { type Catalogue, parentNamesOf, tickersOf } from './rules/catalogue';
import { runIndex, type RunResult } from './run';

export interface Backtest extends RunResult {
  readonly definition: Definition;
  /** What it ran on: the book's facts, with its parents' levels. */
  readonly facts: FactSheet;
}

/** Runs indexes from their base dates, parents first, with each parent's rounded levels as its children's input. */
export function* backtest(catalogue: Catalogue, facts: FactSheet, wanted?: readonly Definition[]): Generator<Backtest> {
  const results = new Map<string, RunResult>();
  for (const definition of catalogue.parentsFirst(wanted)) {
    const series = new Map(facts.series);
    const tickers = new Set<string>();
    for (const ticker of parentNamesOf(definition)) {
      const parent = results.get(ticker);
      if (!parent) continue;
      const points = parent.days.flatMap(({ day, levels }) =>
        levels
          .filter((each) => each.ticker === ticker)
          .map(({ level }) => ({ key: day, value: Number(level), position: 0 })),
      );
      series.set(ticker, seriesColumns(points));
      tickers.add(ticker);
    }
    const own = { ...facts, series, tickers };
    const result = runIndex({ definition, facts: own });
    for (const ticker of tickersOf(definition)) results.set(ticker, result);
    yield { definition, facts: own, ...result };
  }
}
