import { type Day, isoDate } from '@plumbline/calendar';
import { isAtLeast } from '../bond/ratings';
import type { DayContext } from '../core/context';
import type { Facts } from '../core/facts';
import { tracePriceRule } from '../core/readings';
import type { Bond } from '../core/securities';
import { COUNTRY_COLUMN } from '../vocabularies/countries';
import { describeValue, type ReadValue } from '../vocabularies/definition-list';
import { FEATURE_COLUMN } from '../vocabularies/features';
import type { UnknownValues } from '../vocabularies/unknown-values';
import type { Parameters } from './parameters';
import { vocabulariesOf } from './vocabularies';

/** A bond on a reference date, with what the rules ask about it. */
export interface Applicant {
  readonly bond: Bond;
  readonly country: ReadValue;
  readonly features: readonly ReadValue[];
  readonly face: number;
  readonly isInUniverse: boolean;
  readonly effectiveDate: Day;
}

interface Rule {
  readonly name: string;
  holds(applicant: Applicant, today: DayContext<Parameters>): boolean;
  detail(applicant: Applicant, today: DayContext<Parameters>): string;
  /** It holds only for want of knowing a value, so the trace does not show it as passed. */
  isUndecided?(applicant: Applicant, today: DayContext<Parameters>): boolean;
}

const RULES: readonly Rule[] = [
  {
    name: 'Currency',
    holds: ({ bond }, { definition }) => bond.currency === definition.currency,
    detail: ({ bond }, { definition }) => `${bond.currency}; the index takes ${definition.currency}`,
  },
  {
    name: 'Country',
    holds: ({ country }, today) => vocabulariesOf(today).countries.mayInclude(country),
    isUndecided: ({ country }) => country.unknown.length > 0,
    detail: ({ country }) => `Its issuer is in ${describeValue(country)}`,
  },
  {
    name: 'Rating',
    holds: ({ bond }, { parameters }) => bond.ratings.some((rating) => isAtLeast(rating, parameters.minRating)),
    detail: ({ bond }, { parameters }) =>
      `${bond.ratings.join(', ') || 'None'}; one agency must give ${parameters.minRating} or better`,
  },
  {
    name: 'Coupon',
    holds: ({ bond }) => bond.terms.coupon > 0,
    detail: ({ bond }) =>
      bond.missingTerms.includes('coupon')
        ? 'None, as for a floating rate; it must be fixed'
        : `${bond.terms.coupon}%; it must be above zero`,
  },
  {
    name: 'Features',
    holds: ({ features }, today) => vocabulariesOf(today).excludedFeatures.matchedBy(features).length === 0,
    isUndecided: (applicant, { parameters }) => unknownFeatures(applicant, parameters).length > 0,
    detail({ features }, today) {
      const excluded = vocabulariesOf(today).excludedFeatures.matchedBy(features).join(', ') || 'none';
      const tags = features.length > 0 ? `. Its tags: ${features.map(describeValue).join('; ')}` : '';
      return `Excluded ones that it has: ${excluded}${tags}`;
    },
  },
  {
    name: 'No default',
    holds: ({ bond }, { facts, day }) => !hasDefaulted(facts, bond.id, day),
    detail: ({ bond }, { facts, day }) => `It has ${hasDefaulted(facts, bond.id, day) ? '' : 'not '}defaulted`,
  },
  {
    name: 'Maturity',
    holds: ({ bond, effectiveDate }) => !bond.missingTerms.includes('maturity') && bond.terms.maturity > effectiveDate,
    detail: ({ bond, effectiveDate }) =>
      bond.missingTerms.includes('maturity')
        ? 'None, as for a perpetual; it must have one'
        : `${isoDate(bond.terms.maturity)}; it must be after ${isoDate(effectiveDate)}`,
  },
  {
    name: 'Face outstanding',
    holds: (applicant, { parameters }) => applicant.face > 0 && applicant.face >= leastFace(applicant, parameters),
    detail: (applicant, { parameters }) =>
      `${applicant.face}; it needs ${leastFace(applicant, parameters)} to ${applicant.isInUniverse ? 'stay' : 'enter'}`,
  },
  {
    name: 'Not called on entry',
    holds: ({ bond, isInUniverse }, { facts, day }) => isInUniverse || !isFullRedemptionAnnounced(facts, bond.id, day),
    detail: ({ bond }, { facts, day }) =>
      `A full redemption has ${isFullRedemptionAnnounced(facts, bond.id, day) ? '' : 'not '}been announced`,
  },
];

/** `unpriced` is a bond that fails for want of a price on the day, and for nothing else. */
export function eligibilityOf(
  today: DayContext<Parameters>,
  applicant: Applicant,
): 'eligible' | 'unpriced' | 'ineligible' {
  const { trace, facts, day } = today;
  const { bond } = applicant;
  if (trace.focus?.id === bond.id) {
    for (const rule of RULES) {
      const passed = rule.holds(applicant, today) && (rule.isUndecided?.(applicant, today) ? undefined : true);
      trace.rule(bond.id, rule.name, passed, () => rule.detail(applicant, today), bond);
    }
    tracePriceRule(today, bond.id);
  }
  if (!RULES.every((rule) => rule.holds(applicant, today))) return 'ineligible';
  const series = facts.series(bond.id);
  return series.key(series.indexAt(day)) === day ? 'eligible' : 'unpriced';
}

/** For a bond that nothing else keeps out. */
export function addUnknownValues(unknown: UnknownValues, applicant: Applicant, parameters: Parameters): void {
  unknown.add(applicant.bond.id, COUNTRY_COLUMN, applicant.country.unknown);
  unknown.add(applicant.bond.id, FEATURE_COLUMN, unknownFeatures(applicant, parameters));
}

/** Where no feature is excluded, it does not matter what a tag means. */
function unknownFeatures({ features }: Applicant, { excludedFeatures }: Parameters): string[] {
  return excludedFeatures.length > 0 ? features.flatMap(({ unknown }) => unknown) : [];
}

/** The row's face, less the sinks and redemptions since. */
export function faceOutstanding(facts: Facts, { id, day: rowDay, face }: Bond, day: Day): number {
  let left = face;
  for (const { type, value } of facts.schedules.of(id, rowDay, day)) if (type === 'sink') left -= (left * value) / 100;
  for (const event of facts.events.of(id, rowDay, day))
    if (event.type === 'redemption') left -= left * (event.ratio ?? 1);
  return left;
}

export function isFullRedemptionAnnounced({ events }: Facts, id: string, day: Day): boolean {
  return events
    .of(id)
    .some((event) => event.type === 'redemption' && (event.ratio ?? 1) === 1 && event.announced <= day);
}

function hasDefaulted({ events }: Facts, id: string, day: Day): boolean {
  return events.of(id, -Infinity, day).some(({ type }) => type === 'default');
}

function leastFace({ isInUniverse }: Applicant, { minFace, minFaceToStay }: Parameters): number {
  return isInUniverse ? minFaceToStay : minFace;
}
