import { quoted, Refusal } from '@plumbline/refusal';
import { bare, SERIAL_ZERO } from '../tables/table';
import { splitTime } from './dates';
import type { FoundColumn } from './find-table';
import { CLOSES, isHeaded, rankOf } from './headings';
import { forOneFile } from './mapping';
import type { Evidence, Identity } from './plan';
import { doubtfulStamp, StampSurvey } from './stamps';
import { dayIn, epochAsStamp, readTime } from './times';

/** Here it is enough that each date is read in the same way. */
const ANY_STYLE = { order: 'dmy', latestYear: 2099, serialZero: SERIAL_ZERO } as const;

/** Whether a vendor's rows are intraday values. With `--zone` alone they are, unless they are plainly one for each day. */
export function areTicks(
  dates: FoundColumn | undefined,
  values: FoundColumn | undefined,
  identity: Identity | undefined,
  { file, options, mapped }: Evidence,
): boolean {
  if (options.ticks || mapped.has('time')) return true;
  if (options.kind !== undefined || !dates || !values) return options.kind === 'ticks';
  const zone = options.isWholeBook ? undefined : options.zone;
  const stamps = dates.sample.map(epochAsStamp);
  const times = stamps.flatMap((stamp) => splitTime(stamp)?.time ?? []).filter(({ seconds }) => seconds > 0);
  if (times.length === 0) return false;

  const firstOfDay = new Map<string, number>();
  const twice = stamps.findIndex((stamp, row) => {
    const instant = zone && readTime(stamp, ANY_STYLE, zone);
    const day = `${zone && typeof instant === 'number' ? dayIn(zone, instant) : (splitTime(stamp)?.date ?? '')} ${identity?.id.sample[row] ?? ''}`;
    const first = firstOfDay.get(day) ?? row;
    firstOfDay.set(day, first);
    return stamps[first] !== stamp && (zone !== undefined || values.sample[first] !== values.sample[row]);
  });
  if (zone === undefined) {
    if (twice < 0) return false;
    const problem = `it has several values on one day, as at ${quoted(bare(stamps[twice] ?? ''))}`;
    throw new Refusal('invalid', `${problem}. ${forOneFile(options, 'for intraday values, add --ticks')}`, { file });
  }
  if (twice >= 0) return true;

  const [isOfDates, isClose] = [!isHeaded(dates.own, /time/), rankOf(values.own, CLOSES) === 0];
  if (times.some((time) => time.zone === undefined)) return !(isOfDates && isClose);
  const survey = new StampSurvey();
  stamps.forEach((stamp) => survey.see(stamp, 0));
  const isAtMidnight = (stamp: string): boolean => {
    const instant = readTime(stamp, ANY_STYLE, zone);
    return typeof instant === 'number' && dayIn(zone, instant - 1) !== dayIn(zone, instant);
  };
  return !(isOfDates || isClose || stamps.every(isAtMidnight) || doubtfulStamp(survey.stamps(ANY_STYLE)));
}
