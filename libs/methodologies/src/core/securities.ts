import type { Day } from '@plumbline/calendar';
import type { BondTerms } from '../bond/coupons';
import type { Characteristics } from './characteristics';
import type { DatedRecord } from './dated';

export interface Equity extends DatedRecord {
  readonly characteristics: Characteristics;
  readonly company: string;
  readonly sector: string;
  readonly country: string;
  readonly size: string;
  /** The quote unit: GBX is pence. */
  readonly currency: string;
  readonly shares: number;
  readonly float: number;
  /** In the investable universe. */
  readonly member: boolean;
}

export interface Bond extends DatedRecord {
  readonly characteristics: Characteristics;
  readonly issuer: string;
  readonly country: string;
  readonly currency: string;
  /** A missing coupon stands here as 0, and a missing maturity as the last date that there is. */
  readonly terms: BondTerms;
  /** A floater's row has no coupon, and a perpetual's no maturity. No bond is valued on such a row. */
  readonly missingTerms: readonly ('coupon' | 'maturity')[];
  /** Outstanding on the row's day. */
  readonly face: number;
  readonly ratings: readonly string[];
  readonly features: readonly string[];
}

export function hasAllTerms({ missingTerms }: Bond): boolean {
  return missingTerms.length === 0;
}

/** `day` is its expiry, and its prices are the series `id`. */
export interface FuturesContract extends DatedRecord {
  /** What all the contracts on one underlying share, such as ES. */
  readonly root: string;
}

export const SCHEDULE_TYPES = ['call', 'coupon', 'sink'] as const;

export interface ScheduleEntry extends DatedRecord {
  readonly type: (typeof SCHEDULE_TYPES)[number];
  /** A call's price, a coupon's rate, or the percentage of the outstanding face that a sink repays. */
  readonly value: number;
}

/** In the order in which one security's events of one day are applied. */
export const EQUITY_EVENT_TYPES = [
  'acquisition',
  'deletion',
  'split',
  'rights',
  'special-dividend',
  'spin-off',
  'dividend',
] as const;
export const BOND_EVENT_TYPES = ['default', 'redemption'] as const;
export const EVENT_TYPES = ['rename', ...EQUITY_EVENT_TYPES, ...BOND_EVENT_TYPES] as const;
export type CorporateEventType = (typeof EVENT_TYPES)[number];

/** `day` is the ex-date, and money is in the security's quote unit. */
export type CorporateEvent = DatedRecord & {
  readonly announced: Day;
  /** Tells apart one security's dividends of one day, from 1. */
  readonly sequence: number;
} & (
    | { readonly type: 'acquisition' | 'deletion'; readonly price?: number }
    | { readonly type: 'rename'; readonly other: string }
    | { readonly type: 'split'; readonly ratio: number }
    | { readonly type: 'rights'; readonly ratio: number; readonly price: number }
    | { readonly type: 'special-dividend'; readonly amount: number; readonly taxRate?: number }
    | { readonly type: 'spin-off'; readonly other: string; readonly ratio: number }
    | { readonly type: 'dividend'; readonly amount: number; readonly taxRate?: number }
    | { readonly type: 'default' }
    | { readonly type: 'redemption'; readonly price: number; readonly ratio?: number }
  );
