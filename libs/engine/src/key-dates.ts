import { dayOf } from '@plumbline/calendar';
import { type KeyDates, methodologyOf, type Setting } from '@plumbline/methodologies';

/** The updates of any year, by the rulebook's table. An index that rebalances daily has one on each open day. */
export function keyDatesIn(setting: Setting, year: number): readonly KeyDates[] {
  const methodology = methodologyOf(setting.definition);
  if (!methodology.rebalancesDaily) {
    const scheduled = methodology.keyDates?.(setting, year) ?? [];
    return scheduled.map((dates) => ({ ...dates, effective: setting.facts.effectiveDay(dates.effective) }));
  }
  const { calendar } = setting;
  const dates: KeyDates[] = [];
  for (let day = calendar.next(dayOf(year, 1, 1) - 1); day <= dayOf(year, 12, 31); day = calendar.next(day)) {
    dates.push({ kind: 'daily', reference: day, effective: day });
  }
  return dates;
}
