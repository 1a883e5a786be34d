import { type Day, isoDate } from '@plumbline/calendar';
import { isSuspended } from '@plumbline/methodologies';
import { type CheckedDay, isDecided } from './checked-day';
import type { PublicationHold } from './publication-hold';

/**
 * Later prices show that a missing one is a gap, unless the day has none at all: one price with a mistyped date would
 * otherwise make a level of every day up to it.
 */
export function missingInputHolds(checked: CheckedDay): PublicationHold[] {
  const { context, day, isNewest, inputs } = checked;
  const holdFor = (series: string, due: Day, what: string, otherwise: string = ''): PublicationHold => {
    const input = `${what} for ${isoDate(due)}`;
    const sentence = `an operator to import ${input}, ${otherwise}or to confirm going on without it`;
    return { kind: 'input', key: `input: ${isoDate(day)} ${input}`, sentence, series };
  };
  // A month end that is no business day is not meant to have any.
  const isEmpty =
    context.calendar.onOrBefore(day) === day && ![...inputs.prices.values()].some(({ close }) => close.day === day);
  const prices = [...inputs.carriedSeries].flatMap((series) => {
    if (isSuspended(context, series, day) || isDecided(checked, series, day)) return [];
    if (isNewest) return [holdFor(series, day, series)];
    if (!isEmpty || context.facts.disruptions(series, day).length > 0) return [];
    return [holdFor(series, day, series, 'to declare a disruption that explains a day with no prices, ')];
  });
  return [...prices, ...inputs.awaitedInputs.map(({ series, day: due, what }) => holdFor(series, due, what))];
}
