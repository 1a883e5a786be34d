import { parseDecimal } from '@plumbline/books';
import { toDay } from '@plumbline/calendar';
import { ResolvedRules, tickersOf } from '@plumbline/engine';
import { dailySeriesOf, methodologyOf } from '@plumbline/methodologies';
import { invalid, listed, quoted } from '@plumbline/refusal';
import type { ProposalTerms } from '../../events';
import type { GovernanceState } from '../governance-state';
import type { ProposalRequest } from '../proposal-request';
import { isSameKindAndDate, type ValidationContext } from './proposal-kind';

// What several kinds ask of their terms.

/** A family's ticker must be named. Otherwise the first is meant. */
export function tickerFor({ index, definition }: GovernanceState, { ticker }: ProposalRequest): string {
  const tickers = tickersOf(definition);
  if (ticker !== undefined && tickers.includes(ticker)) return ticker;
  if (ticker !== undefined) throw invalid(`${quoted(ticker)} is no ticker of ${index}; it has ${listed(tickers)}`);
  if (!methodologyOf(definition).definition.isFamily || tickers.length === 1) return tickers[0] ?? index;
  throw invalid(`name one of the tickers of ${index}: ${listed(tickers, 'or')}`);
}

export function requireNumber(text: string, mustBePositive: boolean): void {
  const value = parseDecimal(text);
  if (value === undefined || (mustBePositive && value <= 0))
    throw invalid(`${quoted(text)} is not a decimal number${mustBePositive ? ' above zero' : ''}`);
}

export function requireIndexDay(resolved: ResolvedRules, date: string): void {
  if (resolved.next(toDay(date) - 1) !== toDay(date)) throw invalid(`${date} is not an index day`);
}

/** Returns whether the series is a price. */
export function requireInput(
  { governance, resolved }: ValidationContext,
  { date, series }: { readonly date: string; readonly series: string },
): boolean {
  const { inputs } = resolved.on(toDay(date));
  if (!dailySeriesOf(inputs).includes(series))
    throw invalid(`${governance.index} reads no series called ${quoted(series)}`);
  return inputs.prices.includes(series);
}

/** An estimate and a setting aside are about the same thing if they name one series and date. */
export function isSameInput(
  { date, series }: { readonly date: string; readonly series: string },
  earlier: ProposalTerms,
): boolean {
  return 'series' in earlier && earlier.series === series && earlier.date === date;
}

export function isSameTickerAndDate(
  terms: ProposalTerms & { readonly ticker: string },
  earlier: ProposalTerms,
): boolean {
  return isSameKindAndDate(terms, earlier) && 'ticker' in earlier && earlier.ticker === terms.ticker;
}
