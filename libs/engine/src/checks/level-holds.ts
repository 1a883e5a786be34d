import { isoDate } from '@plumbline/calendar';
import { decisionsOf } from '../rules/index-rules';
import { type CheckedDay, percent, percentMove, toConfirm } from './checked-day';
import { type LevelMove, parentMove } from './level-moves';
import type { Outlier } from './outliers';
import { figureOf, type PublicationHold } from './publication-hold';
import { isBeyond } from './tolerances';

/**
 * The last net, for a slip that no check of an input sees. What an outlier or a parent accounts for, at the index's own
 * leverage, is taken out first, so that one real move needs one confirmation.
 */
export function levelHolds(
  checked: CheckedDay,
  moves: readonly LevelMove[],
  outliers: readonly Outlier[],
): PublicationHold[] {
  const { rules, day, inputs, tolerances } = checked;
  const date = isoDate(day);
  return moves.flatMap((move): PublicationHold[] => {
    const { ticker, from, to, change } = move;
    if (!isBeyond(change, tolerances.level) || !isBeyond(unexplained(checked, move, outliers), tolerances.level))
      return [];
    if (decisionsOf(rules, 'level').some((each) => each.ticker === ticker && each.date === date)) return [];
    const figures = `${ticker} on ${date}, from ${from} to ${to}`;
    const what = `the inputs behind a move of ${percentMove(change)} in the level of ${figures}`;
    const sentence = toConfirm(checked, `${what} (the tolerance is ${percent(tolerances.level)})`);
    const values = [figureOf(Number(to))];
    return [{ kind: 'level', key: `level: ${figures}`, sentence, series: ticker, values, positions: inputs.positions }];
  });
}

function unexplained({ context, day }: CheckedDay, level: LevelMove, outliers: readonly Outlier[]): number {
  const { change, previousDay } = level;
  const weights = level.weights();
  const parts = [
    ...outliers.map(({ id, move }) => (id === undefined ? 1 : (weights.get(id) ?? 0)) * move),
    ...[...weights].map(([id, weight]) => weight * (parentMove(context, id, previousDay, day) ?? 0)),
  ];
  const explained = parts.filter((part) => part * change > 0).reduce((total, part) => total + part, 0);
  return Math.max(Math.abs(change) - Math.abs(explained), 0);
}
