import { UNDERLYING_EVENTS } from './core/corrections';
import type { Definition } from './core/definition';
import type { SecurityRecordKind } from './core/facts';
import type { Methodology } from './core/methodology';
import { hasCorrection } from './core/revisions';
import { decrement } from './decrement/decrement';
import { factorTilt } from './factor-tilt/factor-tilt';
import { intradayVolatilityControl } from './intraday-volatility-control/intraday-volatility-control';
import { priceWeighted } from './price-weighted/price-weighted';
import { riskControl } from './risk-control/risk-control';
import { targetMaturity } from './target-maturity/target-maturity';
import { volatilityTarget } from './volatility-target/volatility-target';

const REGISTRY: Readonly<Record<string, Methodology>> = {
  decrement,
  'factor-tilt': factorTilt,
  'intraday-volatility-control': intradayVolatilityControl,
  'price-weighted': priceWeighted,
  'risk-control': riskControl,
  'target-maturity': targetMaturity,
  'volatility-target': volatilityTarget,
};

export const METHODOLOGY_NAMES: readonly string[] = Object.keys(REGISTRY);

export function methodologyOf({ methodology }: { readonly methodology: string }): Methodology {
  const found = REGISTRY[methodology];
  if (!found) throw new RangeError(`Unknown methodology: ${methodology}`);
  return found;
}

/** The records about securities that an index reads. */
export function securityRecordKindsOf(definition: Definition): readonly SecurityRecordKind[] {
  const { constituents } = methodologyOf(definition);
  if (constituents) return constituents.recordKinds;
  return hasCorrection(definition, UNDERLYING_EVENTS) ? ['equities', 'corporate-events'] : [];
}
