import { addMonths, type Day, isoDate } from '@plumbline/calendar';
import { cashFlows, type Workout, yieldFromDirtyPrice } from '../bond/yields';
import type { DayContext } from '../core/context';
import type { BondHolding } from './bond-holding';
import type { Parameters } from './parameters';

/** The date that places a bond in a year: its maturity, or its next call if that is the lower yield. */
export function effectiveMaturity(
  { facts, day, parameters, trace }: DayContext<Parameters>,
  { id, terms, clean, accrued }: BondHolding,
): Day {
  const { maturity, frequency } = terms;
  const because = (date: Day, why: () => string): Day => {
    trace.rule(id, 'Effective maturity', undefined, () => `${isoDate(date)}: ${why()}`);
    return date;
  };
  const schedule = facts.schedules.of(id);
  const calls = schedule.filter((entry) => entry.type === 'call' && entry.day <= maturity);
  const [first, next] = [calls[0], calls.find((call) => call.day > day)];
  if (!first || !next) return because(maturity, () => 'no call date lies ahead');
  if (first.value === 100 && first.day >= addMonths(maturity, -parameters.parCallMonths)) {
    return because(maturity, () => `its first call is at par, within ${parameters.parCallMonths} months of maturity`);
  }

  const yieldTo = (workout: Workout): number =>
    yieldFromDirtyPrice(cashFlows(terms, schedule, day, workout), frequency, clean + accrued);
  const toCall = yieldTo({ day: next.day, price: next.value });
  const toMaturity = yieldTo({ day: maturity, price: 100 });
  // A bond at par on a coupon date has equal yields, and the solver's last digits must not decide between them.
  return because(
    toCall < toMaturity - 1e-12 ? next.day : maturity,
    () =>
      `at a dirty price of ${clean + accrued}, it yields ${toCall} to its call at ${next.value} on ${isoDate(next.day)}, and ${toMaturity} to maturity`,
  );
}
