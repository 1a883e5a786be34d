import { isoDate, monthEnd } from '@plumbline/calendar';
import { ENGINE_VERSION, type RunDay } from '@plumbline/engine';
import { decimalText, toPlaces, WEIGHT_PLACES } from '@plumbline/methodologies';
import { isoKeyDates, type Publication, type PublishedLevel, type Rebalance } from './events';

/** What a publication pins, besides its days. */
export type Pins = Pick<Publication, 'index' | 'inputsAt' | 'follows' | 'definitionVersion' | 'status'>;

/** The record of days that lie in one calendar month. */
export function publicationOf(
  pins: Pins,
  days: readonly RunDay[],
): { rebalances: Rebalance[]; publication: Publication } {
  const [first, last] = [days[0], days.at(-1)];
  if (!first || !last) throw new RangeError('A publication needs a day');
  const notices = days.flatMap(({ day, notices: own }) => own.map((notice) => ({ date: isoDate(day), ...notice })));
  const rebalances = rebalancesOf(pins.index, days);
  const effected = notices
    .filter((each) => each.notice === 'effective')
    .map(({ date, ticker, reference }) => ({ date, ticker, reference: isoDate(reference) }));
  const divisorChanges = notices
    .filter((each) => each.notice === 'divisor')
    .map(({ date, cause, id, position, before, after }) => ({
      date,
      cause,
      id,
      eventPosition: position,
      before: decimalText(before),
      after: decimalText(after),
    }));
  return {
    rebalances,
    publication: {
      ...pins,
      from: isoDate(first.day),
      to: isoDate(last.day),
      engineVersion: ENGINE_VERSION,
      levels: publishedLevels(days),
      ...(rebalances.length > 0 && { decided: rebalances.length }),
      ...(effected.length > 0 && { effected }),
      ...(divisorChanges.length > 0 && { divisorChanges }),
    },
  };
}

export function rebalancesOf(index: string, days: readonly RunDay[]): Rebalance[] {
  return days
    .flatMap(({ notices }) => notices.filter((each) => each.notice === 'decided'))
    .map(({ ticker, dates, targets, additions, deletions, turnover, unpriced }) => ({
      ...{ index, ticker, ...isoKeyDates(dates), additions, deletions, unpriced },
      ids: targets.map(({ id }) => id),
      weights: targets.map(({ weight }) => toPlaces(weight, WEIGHT_PLACES)),
      turnover: toPlaces(turnover, WEIGHT_PLACES),
    }));
}

export function publishedLevels(days: readonly RunDay[]): PublishedLevel[] {
  return days.flatMap(({ day, levels }) =>
    levels.map(({ ticker, level, flags }) => ({
      date: isoDate(day),
      ticker,
      level,
      ...(flags.length > 0 && { flags }),
    })),
  );
}

export function byMonth(days: readonly RunDay[]): RunDay[][] {
  const months = new Map<number, RunDay[]>();
  for (const day of days) months.set(monthEnd(day.day), [...(months.get(monthEnd(day.day)) ?? []), day]);
  return [...months.values()];
}
