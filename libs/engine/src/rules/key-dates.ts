import { dayOf } from '@plumbline/calendar';
import { type IndexContext, type KeyDates, methodologyOf, movedKeyDates } from '@plumbline/methodologies';

/** The updates of any year, with the committee's moves. An index that rebalances daily has one on each open day. */
export function keyDatesIn(context: IndexContext, year: number): readonly KeyDates[] {
  const methodology = methodologyOf(context.definition);
  if (!methodology.schedule.rebalancesDaily) {
    const scheduled = methodology.schedule.keyDates(context, year);
    return scheduled.map((dates) => movedKeyDates(context.facts.keyDateMoves, dates));
  }
  const { calendar } = context;
  const dates: KeyDates[] = [];
  for (let day = calendar.next(dayOf(year, 1, 1) - 1); day <= dayOf(year, 12, 31); day = calendar.next(day)) {
    dates.push({ kind: 'daily', reference: day, effective: day });
  }
  return dates;
}
