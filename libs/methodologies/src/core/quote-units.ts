import { quoted } from '@plumbline/refusal';
import { MINOR_UNITS } from './corrections';
import type { Definition } from './definition';
import { IndexStopped } from './index-stopped';
import { hasCorrection } from './revisions';

interface MinorUnit {
  readonly currency: string;
  /** How much of that currency it is. */
  readonly size: number;
  /** The other codes that vendors use for it. */
  readonly codes: readonly string[];
}

/** By the code that holdings carry. All but GBX have a small letter, so revision 1, which reads capitals, meets no other. */
const MINOR: ReadonlyMap<string, MinorUnit> = new Map(
  Object.entries({
    GBX: { currency: 'GBP', size: 0.01, codes: ['GBp'] },
    ZAc: { currency: 'ZAR', size: 0.01, codes: ['ZAC', 'ZAr', 'ZAX'] },
    ILa: { currency: 'ILS', size: 0.01, codes: ['ILA', 'ILs', 'ILX'] },
    USc: { currency: 'USD', size: 0.01, codes: ['USC', 'USd', 'USX'] },
    EUc: { currency: 'EUR', size: 0.01, codes: ['EUC', 'EUr', 'EUX'] },
    AUc: { currency: 'AUD', size: 0.01, codes: ['AUC', 'AUd'] },
    CAc: { currency: 'CAD', size: 0.01, codes: ['CAC', 'CAd'] },
    NZc: { currency: 'NZD', size: 0.01, codes: ['NZC', 'NZd'] },
    NAc: { currency: 'NAD', size: 0.01, codes: ['NAC', 'NAd'] },
    BWp: { currency: 'BWP', size: 0.01, codes: [] },
    MWk: { currency: 'MWK', size: 0.01, codes: [] },
    SZl: { currency: 'SZL', size: 0.01, codes: [] },
    ZMw: { currency: 'ZMW', size: 0.01, codes: [] },
    KWf: { currency: 'KWD', size: 0.001, codes: ['KWF', 'KWd'] },
  }),
);

const UNITS_BY_CODE: ReadonlyMap<string, string> = new Map(
  [...MINOR].flatMap(([unit, { codes }]) => [unit, ...codes].map((code) => [code, unit])),
);

export function isMinorUnitCode(code: string): boolean {
  return UNITS_BY_CODE.has(code);
}

/** The quote unit that a recorded code stands for. */
export function quoteUnitOf(code: string, definition: Pick<Definition, 'revision'>): string {
  return hasCorrection(definition, MINOR_UNITS) ? (UNITS_BY_CODE.get(code) ?? code) : code.toUpperCase();
}

export function indexUnitOf(definition: Definition): string {
  return quoteUnitOf(definition.currency, definition);
}

export function majorCurrency(quoteUnit: string): string {
  return MINOR.get(quoteUnit)?.currency ?? quoteUnit;
}

/** How much of its major currency one quote unit is. */
export function unitSize(quoteUnit: string): number {
  const size = MINOR.get(quoteUnit)?.size;
  if (size !== undefined || quoteUnit === quoteUnit.toUpperCase()) return size ?? 1;
  throw new IndexStopped(
    `the quote unit ${quoted(quoteUnit)} is not known, and its small letters may mean a minor unit; for the currency itself, write ${quoteUnit.toUpperCase()}`,
  );
}

/** USDGBP is pounds per dollar. Undefined where no rate is needed. */
export function pairOf(from: string, to: string): string | undefined {
  return majorCurrency(from) === majorCurrency(to) ? undefined : `${majorCurrency(from)}${majorCurrency(to)}`;
}

/** GBPUSD for USDGBP. */
export function inverseOf(pair: string): string {
  return `${pair.slice(3)}${pair.slice(0, 3)}`;
}

/** The series that can hold the rate between two quote units: either way round will do. */
export function exchangeRateSeries(from: string, to: string): string[] {
  const pair = pairOf(from, to);
  return pair ? [pair, inverseOf(pair)] : [];
}
