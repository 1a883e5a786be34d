import { basket } from './basket/basket';
import { capitalisationWeighted } from './capitalisation-weighted/capitalisation-weighted';
import { compoundedRate } from './compounded-rate/compounded-rate';
import { UNDERLYING_EVENTS } from './core/corrections';
import type { Definition } from './core/definition';
import type { SecurityRecordKind } from './core/facts';
import type { Methodology } from './core/methodology';
import { hasCorrection } from './core/revisions';
import { currency } from './currency/currency';
import { decrement } from './decrement/decrement';
import { exposure } from './exposure/exposure';
import { factorTilt } from './factor-tilt/factor-tilt';
import { intradayVolatilityControl } from './intraday-volatility-control/intraday-volatility-control';
import { priceWeighted } from './price-weighted/price-weighted';
import { riskControl } from './risk-control/risk-control';
import { rollingFutures } from './rolling-futures/rolling-futures';
import { targetMaturity } from './target-maturity/target-maturity';
import { volatilityTarget } from './volatility-target/volatility-target';

/** A function chooses among a methodology's variants, by parameters that may not have been checked yet. */
const REGISTRY: Readonly<Record<string, Methodology | ((parameters: unknown) => Methodology)>> = {
  basket,
  'capitalisation-weighted': capitalisationWeighted,
  'compounded-rate': compoundedRate,
  currency,
  decrement,
  exposure,
  'factor-tilt': factorTilt,
  'intraday-volatility-control': intradayVolatilityControl,
  'price-weighted': priceWeighted,
  'risk-control': riskControl,
  'rolling-futures': rollingFutures,
  'target-maturity': targetMaturity,
  'volatility-target': volatilityTarget,
};

export const METHODOLOGY_NAMES: readonly string[] = Object.keys(REGISTRY);

export function methodologyOf({
  methodology,
  parameters,
}: {
  readonly methodology: string;
  readonly parameters?: unknown;
}): Methodology {
  const found = REGISTRY[methodology];
  if (!found) throw new RangeError(`Unknown methodology: ${methodology}`);
  return typeof found === 'function' ? found(parameters) : found;
}

/** The records about securities that an index reads. */
export function securityRecordKindsOf(definition: Definition): readonly SecurityRecordKind[] {
  const { constituents } = methodologyOf(definition);
  if (constituents) return [...constituents.recordKinds, ...(constituents.ownRecordKinds ?? [])];
  return hasCorrection(definition, UNDERLYING_EVENTS) ? ['equities', 'corporate-events'] : [];
}
