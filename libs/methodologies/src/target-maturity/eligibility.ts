import { type Day, isoDate } from '@plumbline/calendar';
import { isAtLeast } from '../bond/ratings';
import type { DayContext } from '../core/context';
import type { Facts } from '../core/facts';
import { tracePriceRule } from '../core/readings';
import type { Bond } from '../core/securities';
import type { Parameters } from './parameters';

/** A bond on a reference date, with what the rules ask about it. */
export interface Applicant {
  readonly bond: Bond;
  readonly face: number;
  readonly isInUniverse: boolean;
  readonly effectiveDate: Day;
}

interface Rule {
  readonly name: string;
  holds(applicant: Applicant, today: DayContext<Parameters>): boolean;
  detail(applicant: Applicant, today: DayContext<Parameters>): string;
}

const RULES: readonly Rule[] = [
  {
    name: 'Currency',
    holds: ({ bond }, { definition }) => bond.currency === definition.currency,
    detail: ({ bond }, { definition }) => `${bond.currency}; the index takes ${definition.currency}`,
  },
  {
    name: 'Country',
    holds: ({ bond }, { parameters }) => parameters.countries.includes(bond.country),
    detail: ({ bond }) => `Its issuer is in ${bond.country}`,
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
    detail: ({ bond }) => `${bond.terms.coupon}%; it must be above zero`,
  },
  {
    name: 'Features',
    holds: ({ bond }, { parameters }) =>
      !bond.features.some((feature) => parameters.excludedFeatures.includes(feature)),
    detail: ({ bond }, { parameters }) =>
      `Excluded ones that it has: ${bond.features.filter((feature) => parameters.excludedFeatures.includes(feature)).join(', ') || 'none'}`,
  },
  {
    name: 'No default',
    holds: ({ bond }, { facts, day }) => !hasDefaulted(facts, bond.id, day),
    detail: ({ bond }, { facts, day }) => `It has ${hasDefaulted(facts, bond.id, day) ? '' : 'not '}defaulted`,
  },
  {
    name: 'Maturity',
    holds: ({ bond, effectiveDate }) => bond.terms.maturity > effectiveDate,
    detail: ({ bond, effectiveDate }) => `${isoDate(bond.terms.maturity)}; it must be after ${isoDate(effectiveDate)}`,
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
    for (const rule of RULES)
      trace.rule(bond.id, rule.name, rule.holds(applicant, today), () => rule.detail(applicant, today), bond);
    tracePriceRule(today, bond.id);
  }
  if (!RULES.every((rule) => rule.holds(applicant, today))) return 'ineligible';
  const series = facts.series(bond.id);
  return series.key(series.indexAt(day)) === day ? 'eligible' : 'unpriced';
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
