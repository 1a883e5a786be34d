import type { Methodology } from './core/methodology';
import { decrement } from './decrement/decrement';
import { intradayVolatilityControl } from './intraday-volatility-control/intraday-volatility-control';
import { riskControl } from './risk-control/risk-control';
import { volatilityTarget } from './volatility-target/volatility-target';

const REGISTRY: Readonly<Record<string, Methodology>> = {
  decrement,
  'intraday-volatility-control': intradayVolatilityControl,
  'risk-control': riskControl,
  'volatility-target': volatilityTarget,
};

export const METHODOLOGY_NAMES: readonly string[] = Object.keys(REGISTRY);

export function methodologyOf({ methodology }: { readonly methodology: string }): Methodology {
  const found = REGISTRY[methodology];
  if (!found) throw new RangeError(`Unknown methodology: ${methodology}`);
  return found;
}
