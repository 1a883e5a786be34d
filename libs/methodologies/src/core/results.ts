import type { Day } from '@plumbline/calendar';

/** Unrounded, unless the rulebook carries a rounded level. Text keeps a decimal level exact. */
export interface Level {
  readonly ticker: string;
  readonly value: number | string;
}

export interface Weight {
  readonly id: string;
  readonly weight: number;
  /** Units, index shares or face amount. */
  readonly units?: number;
  readonly price?: number;
  /** The part of a bond's price that is accrued interest. */
  readonly accrued?: number;
  readonly pricedOn?: Day;
}

export const CASH = 'CASH';
