import { isoDate } from '@plumbline/calendar';
import { type Target, toPlaces, WEIGHT_PLACES } from '@plumbline/methodologies';
import type { Backtest } from '../backtest';
import { tickersOf } from '../rules/catalogue';
import { ResolvedRules } from '../rules/resolved-rules';
import type { RunResult } from '../run';
import { weightsAt } from '../step';
import { type Factsheet, factsheetOf, type FactsheetLevel } from './factsheet';

export interface TargetWeight {
  readonly date: string;
  readonly ticker: string;
  readonly id: string;
  readonly weight: string;
}

/** All that a back-test of one index gives, whether it ran on a book or on recorded data. */
export interface BacktestResults {
  readonly index: string;
  /** One for each ticker that has a level. */
  readonly factsheets: readonly Factsheet[];
  /** Of each full rebalance that has taken effect, on its effective date. */
  readonly targets: readonly TargetWeight[];
  readonly stop?: { readonly date: string; readonly reason: string };
}

/** The facts need hold no more than the reference data. */
export function resultsOf({ definition, facts, days, states, stop }: Backtest): BacktestResults {
  const resolved = new ResolvedRules({ definition }, facts);
  const updates = updatesIn(days);
  const levels = new Map(tickersOf(definition).map((ticker): [string, FactsheetLevel[]] => [ticker, []]));
  for (const each of days) {
    const date = isoDate(each.day);
    for (const { ticker, level } of each.levels) levels.get(ticker)?.push({ date, level, isLive: false });
  }
  const close = states.at(-1);
  return {
    index: definition.id,
    factsheets: [...levels].flatMap(([ticker, own]) => {
      if (!close || own.length === 0) return [];
      // One index of a family may have ended before the others.
      const weights = own.at(-1)?.date === isoDate(close.day) ? weightsAt({ definition }, close, ticker) : [];
      return [factsheetOf(resolved, { ticker, levels: own, updates }, { day: close.day, weights })];
    }),
    targets: updates
      .filter(({ isFull }) => isFull)
      .flatMap(({ date, ticker, targets }) =>
        targets.map(({ id, weight }) => ({ date, ticker, id, weight: toPlaces(weight, WEIGHT_PLACES) })),
      ),
    stop: stop && { date: isoDate(stop.day), reason: stop.reason },
  };
}

interface Update {
  readonly date: string;
  readonly ticker: string;
  readonly turnover: string;
  readonly targets: readonly Target[];
  readonly isFull: boolean;
}

/** Those that have taken effect. */
function updatesIn(days: RunResult['days']): Update[] {
  const decisions = days.flatMap(({ indexChanges }) => indexChanges.filter((each) => each.type === 'decided'));
  return days.flatMap(({ day, indexChanges }) =>
    indexChanges
      .filter((each) => each.type === 'effective')
      .flatMap(({ ticker, reference }) => {
        const decision = decisions.find((each) => each.ticker === ticker && each.dates.reference === reference);
        if (!decision) return [];
        const { targets, turnover, dates } = decision;
        const isFull = dates.kind !== 'maintenance';
        return [{ date: isoDate(day), ticker, targets, turnover: toPlaces(turnover, WEIGHT_PLACES), isFull }];
      }),
  );
}
