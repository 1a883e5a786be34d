import type { Day } from '@plumbline/calendar';
import { characteristicsOn, type Definition, methodologyOf, toPlaces, WEIGHT_PLACES } from '@plumbline/methodologies';
import { compareText } from '@plumbline/refusal';
import type { ResolvedRules } from '../rules/resolved-rules';
import { type DatedLevel, type DatedTurnover, type PeriodStatistics, statisticsOf } from './statistics';

/** What one page says of a ticker. */
export interface Factsheet {
  readonly ticker: string;
  readonly name: string;
  /** Completes "It measures …". */
  readonly description: string;
  readonly methodology: string;
  readonly currency: string;
  readonly baseDate: string;
  readonly baseValue: number;
  readonly levels: readonly FactsheetLevel[];
  readonly statistics: readonly PeriodStatistics[];
  /** At the last close, largest first, whether long or short. */
  readonly holdings: readonly FactsheetHolding[];
}

export interface FactsheetLevel extends DatedLevel {
  readonly isLive: boolean;
}

export interface FactsheetHolding {
  readonly id: string;
  readonly weight: string;
  /** The company or the issuer. */
  readonly name?: string;
  readonly sector?: string;
}

export interface TickerHistory {
  readonly ticker: string;
  /** Oldest first. */
  readonly levels: readonly FactsheetLevel[];
  /** Of the whole index. */
  readonly updates: readonly (DatedTurnover & { readonly ticker: string })[];
}

/** `weights` are those at the close of `day`, the last of the levels. */
export function factsheetOf(
  resolved: ResolvedRules,
  history: TickerHistory,
  {
    day,
    weights,
  }: { readonly day: Day; readonly weights: readonly { readonly id: string; readonly weight: number }[] },
): Factsheet {
  const { definition, context } = resolved.on(day);
  const { facts } = context;
  const { name, methodology, currency, baseDate, baseValue } = definition;
  return {
    ...{ ticker: history.ticker, name, methodology, currency, baseDate, baseValue },
    description: methodologyOf(definition).disclosure.description,
    levels: history.levels,
    statistics: statisticsOfTicker(definition, history),
    holdings: weights
      .toSorted((a, b) => Math.abs(b.weight) - Math.abs(a.weight) || compareText(a.id, b.id))
      .map(({ id, weight }) => ({
        id,
        weight: toPlaces(weight, WEIGHT_PLACES),
        name: facts.equities.on(id, day)?.company ?? facts.bonds.on(id, day)?.issuer,
        sector: characteristicsOn(facts, id, day).sector,
      })),
  };
}

/** Turnover is known from scheduled updates alone, so an index that has had none since its base date is given none. */
export function statisticsOfTicker(
  definition: Definition,
  { ticker, levels, updates }: TickerHistory,
): PeriodStatistics[] {
  const { isFamily } = methodologyOf(definition).definition;
  const own = updates.filter((update) => (!isFamily || update.ticker === ticker) && update.date > definition.baseDate);
  return statisticsOf(levels, own.length > 0 ? own : undefined);
}
