import { type Day, isoDate } from '@plumbline/calendar';
import { type Flag, type Focus, type IndexChange, IndexStopped, type TraceEntry } from '@plumbline/methodologies';
import { listed } from '@plumbline/refusal';
import { DayInputs } from './checks/day-inputs';
import { attributionOf, type LevelAttribution, levelMovesOf } from './checks/level-moves';
import type { PublicationHold } from './checks/publication-hold';
import type { FactSheet } from './facts/fact-sheet';
import { NewestRevisionCheck } from './newest-revision';
import { delayHolds, PrePublicationChecks, type PublicationApprovals } from './pre-publication-checks';
import type { IndexRules } from './rules/index-rules';
import { ResolvedRules, type RulePeriod } from './rules/resolved-rules';
import { type DayLevel, determineDay, type IndexState } from './step';

/** A stretch of index days to determine. Plain data, so that it can be sent to another thread. */
export interface RunRequest extends IndexRules {
  readonly facts: FactSheet;
  /** Absent for a run from the base date. */
  readonly previous?: IndexState;
  /** The run ends here at the latest, and sooner if the prices do. */
  readonly through?: Day;
  /** The days up to `through` have been published, so they are due whatever prices were loaded. */
  readonly isReplay?: boolean;
  /** Keeps the state of the last index day on or before each of these. They are in order. */
  readonly keepStatesAt?: readonly Day[];
  /** Without it, no day waits for anyone: a back-test, a preview and a replay have no sign-off. */
  readonly approvals?: PublicationApprovals;
  /** Traces the day `through`. */
  readonly focus?: Focus;
  /** Gives each day its `attributions`, for a person who is to sign it. */
  readonly withAttributions?: boolean;
  /** Gives each live day its `outliers`, for a committee that is to restate it. */
  readonly withOutliers?: boolean;
}

export interface RunDay {
  readonly day: Day;
  readonly levels: readonly DayLevel[];
  readonly indexChanges: readonly IndexChange[];
  readonly isLive: boolean;
  readonly amendment: number;
  /** For each ticker that had a level the day before. */
  readonly attributions?: readonly LevelAttribution[];
  /** The holds that its inputs would have had at a sign-off. */
  readonly outliers?: readonly PublicationHold[];
}

/** Contributors cost a second pass over the holdings, so a back-tested history has them for its last month alone. */
const DAYS_WITH_CONTRIBUTORS = 31;

export interface Stop {
  readonly day: Day;
  readonly reason: string;
}

export interface RunResult {
  readonly days: readonly RunDay[];
  /** Those that were asked for, and always the last day's. */
  readonly states: readonly IndexState[];
  /** The first index day that was not determined. */
  readonly next: Day;
  /** Whether prices are recorded for `next` or later. */
  readonly isNextDue: boolean;
  /** Whether the index has had its last level. */
  readonly hasEnded: boolean;
  readonly stop?: Stop;
  /** What the day `next` waits for. */
  readonly holds: readonly PublicationHold[];
  readonly traced?: { readonly entries: readonly TraceEntry[]; readonly flags: readonly Flag[] };
}

/** Folds over the index days. A day that cannot be determined, or must wait, ends the run. The days before it stand. */
export function runIndex(request: RunRequest): RunResult {
  const { through = Infinity, keepStatesAt = [], focus, approvals, withAttributions, withOutliers } = request;
  const resolved = new ResolvedRules(request, request.facts);
  const isDue = (day: Day): boolean => {
    const { lastPriced, lastDay, parentsAwaitedFrom } = resolved.on(day);
    // Another input may be ahead of a parent. To go on would carry a level that is on its way.
    return day <= Math.min(request.isReplay ? through : Math.min(lastPriced, parentsAwaitedFrom - 1), lastDay);
  };

  const newestRevision = new NewestRevisionCheck(resolved, request, request.facts);
  const days: RunDay[] = [];
  const states: IndexState[] = [];
  let { previous } = request;
  let day = resolved.next(previous?.day);
  let traced: RunResult['traced'];
  let holds: readonly PublicationHold[] = [];
  let stop = !previous && !isDue(day) && day <= through ? noPrices(resolved.on(day), day) : undefined;
  try {
    while (day <= through && isDue(day)) {
      const { context, lastPriced } = resolved.on(day);
      const isLive = day >= resolved.launchDay;
      const isRecent = day > Math.min(lastPriced, through) - DAYS_WITH_CONTRIBUTORS;
      const isWatched = isLive && (approvals !== undefined || withOutliers === true);
      const inputs = isWatched || (withAttributions && isRecent) ? new DayInputs() : undefined;
      const checks = isWatched ? new PrePublicationChecks(context, request, day, day >= lastPriced, inputs) : undefined;
      holds = approvals ? delayHolds(approvals, day) : [];
      if (holds.length > 0) break;
      const determined = determineDay(resolved, {
        day,
        previous,
        watch: inputs,
        focus: day === through ? focus : undefined,
      });
      const { after, levels, indexChanges, flags, trace } = determined;
      if (checks && approvals) {
        for (const hold of newestRevision.holds(previous, determined)) checks.hold(hold);
        checks.reconcile(levels);
      }
      const moves =
        previous && ((checks && approvals) || withAttributions) ? levelMovesOf(request, previous, levels) : [];
      holds = approvals && checks ? checks.holds(indexChanges, !previous, approvals, moves) : [];
      if (holds.length > 0) break;

      const next = resolved.next(day);
      days.push({
        ...{ day, indexChanges, isLive, amendment: after.amendment },
        levels: checks?.flagged(levels, moves) ?? levels,
        ...(withOutliers && checks && { outliers: checks.outliers() }),
        ...(withAttributions && { attributions: moves.map((move) => attributionOf(move, context, day, inputs)) }),
      });
      if (keepStatesAt.some((at) => at >= day && at < next)) states.push(after);
      if (focus && day === through) traced = { entries: trace, flags };
      [previous, day] = [after, next];
    }
  } catch (error) {
    if (!(error instanceof IndexStopped)) throw error;
    const isChecked = approvals && day >= resolved.launchDay;
    stop = { day, reason: isChecked ? newestRevision.withAdvice(error.message, day, previous) : error.message };
  }
  if (previous && days.length > 0 && states.at(-1) !== previous) states.push(previous);
  return {
    days,
    states,
    next: day,
    isNextDue: isDue(day),
    hasEnded: day > resolved.on(day).lastDay,
    stop,
    holds,
    traced,
  };
}

function noPrices({ inputs, context, lastPriced }: RulePeriod, day: Day): Stop {
  if (inputs.lacking !== undefined) return { day, reason: inputs.lacking };
  if (inputs.accrues !== undefined)
    return { day, reason: `no fixing of ${inputs.accrues} is recorded on or after the base date, ${isoDate(day)}` };
  const prices =
    day > lastPriced ? inputs.prices : inputs.prices.filter((name) => context.facts.series(name).lastKey < day);
  const names = listed(prices.length > 4 ? [...prices.slice(0, 3), 'any other security'] : prices, 'or');
  return {
    day,
    reason: `no price of ${names || 'any security'} is recorded on or after the base date, ${isoDate(day)}`,
  };
}
