import { z } from 'zod';
import type { DayContext, IndexContext, Previous } from '../core/context';
import { fromPreviousDay } from '../core/data-requirements';
import { singleTicker } from '../core/definition-rules';
import type { Reading } from '../core/facts';
import * as field from '../core/fields';
import type { Methodology } from '../core/methodology';
import { exchangeRateSeries, indexUnitOf, quoteUnitOf } from '../core/quote-units';
import { readPrice, readPriceAnew, readUnderlying } from '../core/readings';
import { renamedReading } from '../core/renames';
import { DAILY_REBALANCE } from '../core/schedule';
import { baseLevel, singleLevel, withSingleLevel } from '../core/single-asset';
import { adjustedClose } from '../core/underlying-events';
import { ExchangeRates } from '../divisor/currency';

const parameters = z.strictObject({ underlying: field.series, underlyingCurrency: field.currency });

type Parameters = z.output<typeof parameters>;

interface Conversion {
  /** The value of one unit of the underlying's currency, in the index's. */
  readonly fx: number;
  /** As recorded, which may be the other way round. */
  readonly rates: readonly Reading[];
}

interface State extends Conversion {
  readonly level: number;
  readonly close: Reading;
}

/** An underlying's return in another currency, unhedged. */
export const currency: Methodology<Parameters, State> = {
  definition: { ...singleTicker(parameters), parents: ({ underlying }) => [underlying], firstRevision: 2 },
  data: {
    inputs: (context) => ({
      prices: [context.parameters.underlying],
      rates: exchangeRateSeries(underlyingUnitOf(context), indexUnitOf(context.definition)),
    }),
    readsFrom: fromPreviousDay,
  },
  schedule: DAILY_REBALANCE,
  calculation: {
    start,
    step,
    levels: singleLevel,
    weights: ({ level, close, fx }) => [
      { id: close.series, weight: 1, units: level / (close.value * fx), price: close.value },
    ],
  },
  overrides: {
    withLevel: withSingleLevel,
    holdings: undefined,
    adopt: (today, state, before) => ({
      ...state,
      ...(underlyingUnitOf(today) !== underlyingUnitOf(before) && conversion(today, state.rates)),
      close: readPriceAnew(today, today.parameters.underlying, state.close),
    }),
  },
  renames: {
    inParameters: (given, idOf) => ({ ...given, underlying: idOf(given.underlying) }),
    inState: (state, renaming) => ({ ...state, close: renamedReading(state.close, renaming) }),
  },
  disclosure: {
    description: 'the return of an underlying to a holder in another currency, with no hedge',
    subscriberFiles: 'single-asset',
    standIns: () => [],
  },
  corrections: {},
  constituents: undefined,
  divisor: undefined,
  indicative: undefined,
};

function start(today: DayContext<Parameters>): State {
  const close = readPrice(today, today.parameters.underlying);
  today.trace.input('U(t)', "The underlying's close", close);
  return { ...conversion(today), close, level: baseLevel(today) };
}

function step(today: DayContext<Parameters>, { day, state }: Previous<State>): State {
  const { trace, parameters } = today;
  const levelBefore = trace.previous('I(t-1)', 'Previous level', state.level);
  const { close: held } = adjustedClose(today, state.close, day);
  const priceBefore = trace.input('U(t-1)', "The underlying's previous close", held);
  const close = readUnderlying(today, parameters.underlying, held);
  const price = trace.input('U(t)', "The underlying's close", close);
  const fxBefore = trace.previous('FX(t-1)', 'Previous FX rate', state.fx);
  const { fx, rates } = conversion(today, state.rates);
  const level = trace.step(
    'I(t)',
    'Level',
    '{I(t-1)} × {U(t)} / {U(t-1)} × {FX(t)} / {FX(t-1)}',
    levelBefore * (price / priceBefore) * (fx / fxBefore),
  );
  return { level, close, fx, rates };
}

function conversion(today: DayContext<Parameters>, held: readonly Reading[] = []): Conversion {
  const rates = new ExchangeRates(today, held);
  const unit = underlyingUnitOf(today);
  const fx = rates.of(unit);
  const label = `The value of one ${unit} in ${today.definition.currency}`;
  return { fx: today.trace.step('FX(t)', label, rates.formulaOf(unit), fx), rates: rates.readings };
}

function underlyingUnitOf({ parameters: { underlyingCurrency }, definition }: IndexContext<Parameters>): string {
  return quoteUnitOf(underlyingCurrency, definition);
}
