import { type Day, isoDate, monthEnd, yearOf } from '@plumbline/calendar';
import type { DayContext } from '../core/context';
import type { KeyDates } from '../core/index-changes';
import type { Bond } from '../core/securities';
import { UnknownValues } from '../vocabularies/unknown-values';
import { type BondHolding, newBondHolding } from './bond-holding';
import { effectiveMaturity } from './effective-maturity';
import {
  addUnknownValues,
  type Applicant,
  eligibilityOf,
  faceOutstanding,
  isFullRedemptionAnnounced,
} from './eligibility';
import type { Parameters } from './parameters';
import { vocabulariesOf } from './vocabularies';

/** The family's bonds, including those of years that have no index. */
export interface Universe {
  /** Each with its effective maturity. */
  readonly members: readonly (readonly [id: string, assigned: Day])[];
  /** Leavers, each with the effective date of the first rebalance at which it may return. */
  readonly excluded: readonly (readonly [id: string, until: Day])[];
}

export const EMPTY_UNIVERSE: Universe = { members: [], excluded: [] };

/** An eligible bond, with its whole outstanding face at the reference date's dirty price. */
export interface Member {
  readonly issuer: string;
  readonly year: number;
  readonly outstanding: BondHolding;
}

/** The monthly review of every bond, on the reference date. */
export class Review {
  readonly eligible: Member[] = [];
  /** Bonds that the maturing index must sell, as they now belong to a later year. */
  readonly moved: string[] = [];
  readonly unpriced: { readonly id: string; readonly year: number }[] = [];
  private readonly assigned: Map<string, Day>;
  private readonly excluded: Map<string, Day>;
  private readonly unknown = new UnknownValues();

  /** `maturing` are the holdings of the index that is in its maturing year. */
  constructor(
    private readonly today: DayContext<Parameters>,
    private readonly dates: KeyDates,
    before: Universe,
    maturing: readonly BondHolding[],
  ) {
    const { facts, day, trace } = today;
    this.assigned = new Map(before.members);
    this.excluded = new Map(before.excluded.filter(([, until]) => until > dates.effective));
    const held = new Map(maturing.map((holding) => [holding.id, holding]));
    for (const id of facts.bonds.ids) {
      const bond = facts.bonds.on(id, day);
      trace.rule(
        id,
        'Reference data',
        bond !== undefined,
        () => (bond ? `Its row of ${isoDate(bond.day)} holds` : 'It has no row yet'),
        bond,
      );
      const holding = held.get(id);
      if (bond && holding) this.reviewExempt(bond, holding);
      else if (bond) this.reviewOrdinary(bond);
    }
    this.unknown.stopIfAny(day);
  }

  get universe(): Universe {
    return { members: [...this.assigned], excluded: [...this.excluded] };
  }

  /** The maturing index keeps its bonds, except one that was expected to be called and was not. */
  private reviewExempt(bond: Bond, holding: BondHolding): void {
    const { day, trace } = this.today;
    const { id } = bond;
    trace.rule(
      id,
      'Maturing year',
      undefined,
      () => 'The maturing index holds it, so it is exempt from the monthly tests',
    );
    if (!this.hasLapsed(id, this.assigned.get(id)) || holding.terms.maturity <= day) return;
    const assigned = effectiveMaturity(this.today, holding);
    this.assigned.set(id, assigned);
    if (yearOf(assigned) <= yearOf(day)) return;
    this.moved.push(id);
    trace.rule(
      id,
      'Lapsed call',
      undefined,
      () => `It was not called, so it is sold at the month end and tested for ${yearOf(assigned)}`,
    );
    this.reviewOrdinary(bond);
  }

  private reviewOrdinary(bond: Bond): void {
    const { today, dates } = this;
    const { id } = bond;
    const until = this.excluded.get(id);
    today.trace.rule(id, 'Not excluded', until === undefined, () =>
      until === undefined
        ? 'It has not left the universe lately'
        : `It left the universe, and cannot return before ${isoDate(until)}`,
    );
    const before = this.assigned.get(id);
    const face = faceOutstanding(today.facts, bond, today.day);
    const { countries, excludedFeatures } = vocabulariesOf(today);
    const applicant: Applicant = {
      bond,
      country: countries.read(bond.country),
      features: bond.features.map((tag) => excludedFeatures.read(tag)),
      face,
      isInUniverse: before !== undefined,
      effectiveDate: dates.effective,
    };
    const verdict = eligibilityOf(today, applicant);
    if (until !== undefined) return;
    if (verdict === 'unpriced') this.unpriced.push({ id, year: yearOf(before ?? bond.terms.maturity) });
    if (verdict !== 'eligible') {
      if (this.assigned.delete(id))
        this.excluded.set(id, monthEnd(dates.effective, today.parameters.exclusionRebalances));
      return;
    }
    addUnknownValues(this.unknown, applicant, today.parameters);
    const outstanding = newBondHolding(today, bond, face);
    const assigned = this.assign(outstanding, before);
    if (assigned !== before) this.assigned.set(id, assigned);
    today.trace.rule(
      id,
      'Year',
      undefined,
      () => `It belongs to ${yearOf(assigned)}, by the effective maturity ${isoDate(assigned)}`,
    );
    this.eligible.push({ issuer: bond.issuer, year: yearOf(assigned), outstanding });
  }

  private assign(holding: BondHolding, before: Day | undefined): Day {
    if (before !== undefined && this.dates.kind !== 'reconstitution' && !this.hasLapsed(holding.id, before))
      return before;
    const fresh = effectiveMaturity(this.today, holding);
    // The current year's index takes nothing in, so a bond that moved to it would drop out of the family.
    const thisYear = yearOf(this.today.day);
    return before !== undefined && yearOf(before) > thisYear && yearOf(fresh) <= thisYear ? before : fresh;
  }

  private hasLapsed(id: string, assigned: Day = Infinity): boolean {
    const { facts, day } = this.today;
    return assigned <= day && !isFullRedemptionAnnounced(facts, id, day);
  }
}
