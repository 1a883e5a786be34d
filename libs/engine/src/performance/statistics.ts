import { addMonths, dayOf, isMonthEnd, isoDate, monthEnd, toDay, yearOf } from '@plumbline/calendar';
import { toPlaces, TRADING_DAYS_PER_YEAR } from '@plumbline/methodologies';

export interface DatedLevel {
  readonly date: string;
  readonly level: string;
}

/** A rebalance or maintenance that has taken effect. */
export interface DatedTurnover {
  readonly date: string;
  readonly turnover: string;
}

/** Figures are fractions, as decimal text. One that a period cannot have is left out. */
export interface PeriodStatistics {
  /** 1m, 3m, 6m, ytd, 1y, 3y, 5y, 10y, a calendar year, or all. */
  readonly period: string;
  readonly return?: string;
  readonly volatility?: string;
  readonly maxDrawdown?: string;
  /** For a period of more than a year. */
  readonly annualisedReturn?: string;
  /** One way, summed over the period's scheduled updates. */
  readonly turnover?: string;
  /** The close that the period is measured from. */
  readonly from: string;
  readonly to: string;
}

const TRAILING_MONTHS = { '1m': 1, '3m': 3, '6m': 6, '1y': 12, '3y': 36, '5y': 60, '10y': 120 };
const DAYS_PER_YEAR = 365.25;
/** A year is measured from the last close on or before its start, which may be some days earlier. */
const LONGEST_YEAR_IN_DAYS = 372;
const PLACES = 10;

/**
 * The usual periods up to the last of these levels, then each calendar year, then all. A trailing period that the levels do
 * not cover is left out. Without `updates`, there is no turnover.
 */
export function statisticsOf(levels: readonly DatedLevel[], updates?: readonly DatedTurnover[]): PeriodStatistics[] {
  const [first, last] = [levels[0], levels.at(-1)];
  if (!first || !last) return [];
  const lastDay = toDay(last.date);
  const closeOn = (day: number): number => {
    const date = isoDate(day);
    return levels.findLastIndex((each) => each.date <= date);
  };
  const yearEnd = (year: number): number => closeOn(dayOf(year, 12, 31));
  const over = (period: string, start: number, end: number = levels.length - 1): PeriodStatistics[] =>
    start < 0 ? [] : [measured(period, levels.slice(start, end + 1), updates)];

  const trailing = Object.entries(TRAILING_MONTHS).map(([period, months]) => {
    const figures = over(
      period,
      closeOn(isMonthEnd(lastDay) ? monthEnd(lastDay, -months) : addMonths(lastDay, -months)),
    );
    return months === 12 ? [...over('ytd', yearEnd(yearOf(lastDay) - 1)), ...figures] : figures;
  });
  const years: PeriodStatistics[] = [];
  for (let year = yearOf(toDay(first.date)); year <= yearOf(lastDay); year++) {
    const [start, end] = [Math.max(yearEnd(year - 1), 0), yearEnd(year)];
    if (end > start) years.push(...over(String(year), start, end));
  }
  return [...trailing.flat(), ...years, ...over('all', 0)];
}

function measured(period: string, closes: readonly DatedLevel[], updates?: readonly DatedTurnover[]): PeriodStatistics {
  const [from = '', to = ''] = [closes[0]?.date, closes.at(-1)?.date];
  const values = closes.map(({ level }) => Number(level));
  const growth = (values.at(-1) ?? NaN) / (values[0] ?? NaN);
  const days = toDay(to) - toDay(from);
  const turnover = updates
    ?.filter(({ date }) => date > from && date <= to)
    .reduce((total, update) => total + Number(update.turnover), 0);
  return {
    period,
    return: figure(growth - 1),
    volatility: figure(volatilityOf(values)),
    maxDrawdown: figure(maxDrawdownOf(values)),
    annualisedReturn: figure(days > LONGEST_YEAR_IN_DAYS ? growth ** (DAYS_PER_YEAR / days) - 1 : NaN),
    turnover: figure(turnover ?? NaN),
    from,
    to,
  };
}

/** √252 × the sample deviation of simple daily returns. An index that is at zero has no more of them. */
function volatilityOf(values: readonly number[]): number {
  const returns = values
    .slice(1)
    .map((value, at) => value / (values[at] ?? NaN) - 1)
    .filter(Number.isFinite);
  if (returns.length < 2) return NaN;
  const mean = returns.reduce((total, each) => total + each, 0) / returns.length;
  const squares = returns.reduce((total, each) => total + (each - mean) ** 2, 0);
  return Math.sqrt((TRADING_DAYS_PER_YEAR * squares) / (returns.length - 1));
}

/** The deepest fall from an earlier high. */
function maxDrawdownOf(values: readonly number[]): number {
  let [high, deepest] = [0, 0];
  for (const value of values) {
    high = Math.max(high, value);
    deepest = Math.min(deepest, value / high - 1);
  }
  return deepest;
}

function figure(value: number): string | undefined {
  return Number.isFinite(value) ? toPlaces(value, PLACES) : undefined;
}
