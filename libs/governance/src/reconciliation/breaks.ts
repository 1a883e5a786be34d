import { differenceInBp } from '@plumbline/engine';
import { toPlaces } from '@plumbline/methodologies';
import { compareText } from '@plumbline/refusal';
import type { Break, Episode, WeightBreak } from './events';

/** By ISO date, as decimal text. */
export type Levels = ReadonlyMap<string, string>;

export interface Comparison {
  /** The days that both sides have, oldest first. */
  readonly dates: readonly string[];
  readonly breaks: readonly Break[];
  readonly episodes: readonly Omit<Episode, 'causes'>[];
  readonly onlyOurs: readonly string[];
  readonly onlyTheirs: readonly string[];
}

interface Gap extends Omit<Break, 'differenceBp'> {
  readonly bp: number;
  /** The largest difference that is no break. */
  readonly allowedBp: number;
}

/** An episode, while its days are being counted. */
interface Run extends Pick<Episode, 'kind' | 'from' | 'differenceBp'> {
  to: string;
  days: number;
}

const BP_PLACES = 4;

/** A file of whole numbers has more likely lost its zeros than been rounded so far. */
const LEAST_PLACES = 2;

/** A difference that drifts by less than this part of itself in a day is still the same difference. */
const DRIFT = 0.25;

/** Without a tolerance, two levels may differ by one unit of the last place that both sides publish. */
export function compareLevels(ticker: string, ours: Levels, theirs: Levels, toleranceBp?: number): Comparison {
  const datesOf = (levels: Levels, isKept: (date: string) => boolean): string[] =>
    [...levels.keys()].filter(isKept).sort(compareText);
  const dates = datesOf(ours, (date) => theirs.has(date));
  const unit = 10 ** -Math.min(placesIn(ours), Math.max(placesIn(theirs), LEAST_PLACES));
  const gaps = dates.map((date): Gap => {
    const [own = '', other = ''] = [ours.get(date), theirs.get(date)];
    const allowedBp = toleranceBp ?? (Number(other) > 0 ? (10_000 * unit) / Number(other) : 0);
    return { date, ticker, ours: own, theirs: other, bp: differenceInBp(Number(own), Number(other)), allowedBp };
  });
  return {
    dates,
    breaks: gaps.filter(isBreak).map(({ date, ours: own, theirs: other, bp }) => ({
      ...{ date, ticker, ours: own, theirs: other },
      differenceBp: toPlaces(bp, BP_PLACES),
    })),
    episodes: episodesOf(gaps),
    onlyOurs: datesOf(ours, (date) => !theirs.has(date)),
    onlyTheirs: datesOf(theirs, (date) => !ours.has(date)),
  };
}

/** A holding that one side lacks is a break, whatever its weight. An outside file need not list cash. */
export function compareWeights(
  ours: ReadonlyMap<string, string>,
  theirs: ReadonlyMap<string, number | undefined>,
  toleranceBp: number,
): WeightBreak[] {
  const ids = new Set([...[...ours.keys()].filter((id) => id !== 'CASH'), ...theirs.keys()]);
  return [...ids].sort(compareText).flatMap((id): WeightBreak[] => {
    const [own, other] = [ours.get(id), theirs.get(id)];
    if (own === undefined || !theirs.has(id))
      return [{ id, ours: own, theirs: other?.toString(), missingFrom: own === undefined ? 'ours' : 'theirs' }];
    const bp = other === undefined ? 0 : 10_000 * (Number(own) - other);
    if (!isBreak({ bp, allowedBp: toleranceBp })) return [];
    return [{ id, ours: own, theirs: String(other), differenceBp: toPlaces(bp, BP_PLACES) }];
  });
}

/** The margin keeps a difference of exactly the tolerance inside it. */
function isBreak({ bp, allowedBp }: Pick<Gap, 'bp' | 'allowedBp'>): boolean {
  return Math.abs(bp) > allowedBp + 1e-9;
}

/** A one-day break may fall inside a lasting shift, which then goes on after it. */
function episodesOf(gaps: readonly Gap[]): Run[] {
  const episodes: Run[] = [];
  let shift: { episode: Run; gap: Gap } | undefined;
  gaps.forEach((gap, at) => {
    if (!isBreak(gap)) {
      shift = undefined;
    } else if (shift && isSame(shift.gap, gap)) {
      shift.episode.to = gap.date;
      shift.episode.days++;
      shift.gap = gap;
    } else {
      const next = gaps[at + 1];
      const isOver = next && (!isBreak(next) || (shift !== undefined && isSame(shift.gap, next)));
      const kind = !next ? 'latest-day' : isOver ? 'one-day' : 'lasting';
      const episode: Run = { kind, from: gap.date, to: gap.date, days: 1, differenceBp: toPlaces(gap.bp, BP_PLACES) };
      episodes.push(episode);
      if (kind === 'lasting') shift = { episode, gap };
    }
  });
  return episodes;
}

function isSame(before: Gap, after: Gap): boolean {
  return Math.abs(after.bp - before.bp) <= Math.max(2 * after.allowedBp, DRIFT * Math.abs(before.bp));
}

function placesIn(levels: Levels): number {
  return [...levels.values()].reduce((most, text) => Math.max(most, /\.(\d+)$/.exec(text)?.[1]?.length ?? 0), 0);
}
