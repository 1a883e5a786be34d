import { fingerprint } from '@plumbline/event-log/plain';
import { type Definition, toPlaces, type Weight, WEIGHT_PLACES } from '@plumbline/methodologies';
import { compareText, counted } from '@plumbline/refusal';

export interface DatedLevel {
  readonly date: string;
  readonly ticker: string;
  readonly level: string;
}

/** A level that differs. A day that one side does not have is absent on that side. */
export interface LevelChange {
  readonly date: string;
  readonly ticker: string;
  readonly before?: string;
  readonly after?: string;
  readonly basisPoints?: number;
}

export interface WeightChange {
  readonly ticker: string;
  readonly id: string;
  readonly before: string;
  readonly after: string;
}

/** A target weight of an update that is decided, and has yet to take effect. */
export interface TargetChange extends WeightChange {
  readonly reference: string;
}

/** What a decision would do, from running the engine with it and without. */
export interface Impact {
  /** The last day that there were prices to calculate. */
  readonly through?: string;
  readonly changedLevels: number;
  /** How many of those have been published, and would be restated. */
  readonly restatedLevels: number;
  readonly firstChange?: string;
  readonly largest?: LevelChange;
  /** By date. In an event, a long list keeps only its two ends. */
  readonly levels: readonly LevelChange[];
  /** The close at which the weights are compared. */
  readonly weightsOn?: string;
  readonly weights: readonly WeightChange[];
  /** How pro-formas would be decided again. Absent if none would change. */
  readonly targets?: readonly TargetChange[];
  /** One way; for a family, its largest. */
  readonly turnover: string;
  /** Indexes that are calculated from this one's levels, however indirectly. */
  readonly dependents: readonly string[];
  /** Why the index would stop. */
  readonly stop?: string;
  readonly recommendation?: Recommendation;
  readonly warnings?: readonly string[];
  /** Names every changed level and target, those cut from the list too. */
  readonly digest: string;
}

export interface Recommendation {
  readonly action: 'restate' | 'decline';
  readonly reason: string;
}

export function levelChanges(before: readonly DatedLevel[], after: readonly DatedLevel[]): LevelChange[] {
  const changes = new Map<string, LevelChange>(
    before.map(({ date, ticker, level }) => [`${date} ${ticker}`, { date, ticker, before: level }]),
  );
  for (const { date, ticker, level } of after) {
    const was = changes.get(`${date} ${ticker}`)?.before;
    const basisPoints = Number(was) > 0 ? Number(toPlaces((Number(level) / Number(was) - 1) * 10_000, 4)) : undefined;
    changes.set(`${date} ${ticker}`, { date, ticker, before: was, after: level, basisPoints });
  }
  return [...changes]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, change]) => change)
    .filter((change) => change.before !== change.after);
}

export function weightChanges(ticker: string, before: readonly Weight[], after: readonly Weight[]): WeightChange[] {
  const [was, now] = [before, after].map((weights) => new Map(weights.map(({ id, weight }) => [id, weight])));
  const text = (weight: number = 0): string => toPlaces(weight, WEIGHT_PLACES);
  return [...new Set([...before, ...after].map(({ id }) => id))]
    .sort(compareText)
    .map((id) => ({ ticker, id, before: text(was?.get(id)), after: text(now?.get(id)) }))
    .filter((change) => change.before !== change.after);
}

export interface Differences extends Pick<
  Impact,
  'through' | 'levels' | 'weightsOn' | 'weights' | 'targets' | 'dependents' | 'stop'
> {
  readonly lastPublished?: string;
}

export function impactOf({ lastPublished = '', targets = [], ...differences }: Differences): Impact {
  const { levels, weights, stop } = differences;
  const size = ({ basisPoints }: LevelChange): number => Math.abs(basisPoints ?? 0);
  const traded = new Map<string, number>();
  for (const { ticker, before, after } of weights)
    traded.set(ticker, (traded.get(ticker) ?? 0) + Math.abs(Number(after) - Number(before)) / 2);
  return {
    ...differences,
    // A day that loses its level was compared too, though only one side has it.
    through: [differences.through, levels.at(-1)?.date]
      .filter((date) => date !== undefined)
      .sort()
      .at(-1),
    ...(targets.length > 0 && { targets }),
    changedLevels: levels.length,
    restatedLevels: levels.filter(({ date }) => date <= lastPublished).length,
    firstChange: levels[0]?.date,
    largest: levels.reduce<LevelChange | undefined>(
      (most, change) => (!most || size(change) > size(most) ? change : most),
      undefined,
    ),
    turnover: toPlaces(Math.max(0, ...traded.values()), WEIGHT_PLACES),
    digest: fingerprint([levels, stop ?? '', ...targets]),
  };
}

export function changesNothing({ changedLevels, weights, targets, stop }: Impact): boolean {
  return changedLevels === 0 && weights.length === 0 && !targets && stop === undefined;
}

/** By the index's policy: an error is restated if it reaches the threshold and was found within the window. */
export function recommend(
  { largest, levels, targets }: Impact,
  ageInIndexDays: number,
  { governance: { restatement } }: Definition,
): Recommendation {
  if (targets && levels.length === 0)
    return {
      action: 'restate',
      reason: 'It changes no published level, and corrects a pro-forma before it takes effect.',
    };
  const { thresholdBp, windowDays } = restatement;
  const size = Math.abs(largest?.basisPoints ?? 0);
  const isLarge = size >= thresholdBp || levels.some(({ basisPoints }) => basisPoints === undefined);
  const isRecent = ageInIndexDays <= windowDays;
  return {
    action: isLarge && isRecent ? 'restate' : 'decline',
    reason:
      `The largest difference, ${size} bp, is ${size >= thresholdBp ? 'not ' : ''}under the threshold of ${thresholdBp} bp. ` +
      `The first lies ${counted(ageInIndexDays, 'index day')} back, ${isRecent ? 'within' : 'outside'} the window of ${windowDays}.`,
  };
}

const ROWS_AT_EACH_END = 750;

/** Small enough for an event. */
export function abridged(impact: Impact): Impact {
  const ends = <Row>(rows: readonly Row[]): readonly Row[] =>
    rows.length > 2 * ROWS_AT_EACH_END ? [...rows.slice(0, ROWS_AT_EACH_END), ...rows.slice(-ROWS_AT_EACH_END)] : rows;
  return {
    ...impact,
    levels: ends(impact.levels),
    weights: ends(impact.weights),
    ...(impact.targets && { targets: ends(impact.targets) }),
  };
}
