import { isoDate } from '@plumbline/calendar';
import type { Definition } from '@plumbline/methodologies';
import type { DayLevel } from '../step';
import { type CheckedDay, toConfirm } from './checked-day';
import { figureOf, type PublicationHold } from './publication-hold';

const TOLERANCE_BP = 1;

/** Our level less an outside one, in basis points of that. Against a level of zero, any other is wholly different. */
export function differenceInBp(ours: number, theirs: number): number {
  return ours === theirs ? 0 : (10_000 * (ours - theirs)) / Math.abs(theirs || ours);
}

/** The recorded series that hold a calculation agent's levels of an index. */
export function reconciledSeriesOf({ governance }: Definition): string[] {
  return Object.values(governance.reconciliation?.series ?? {});
}

/** A level that is to be reconciled waits for the agent's, and then for a person if the two differ. */
export function breakHolds(checked: CheckedDay, levels: readonly DayLevel[]): PublicationHold[] {
  const { context, day } = checked;
  const { series: names = {}, toleranceBp = TOLERANCE_BP } = context.definition.governance.reconciliation ?? {};
  const date = isoDate(day);
  return levels.flatMap(({ ticker, level }): PublicationHold[] => {
    const series = Object.hasOwn(names, ticker) ? names[ticker] : undefined;
    if (series === undefined) return [];
    const recorded = context.facts.series(series);
    const at = recorded.indexAt(day);
    if (recorded.key(at) !== day) {
      const sentence = `an operator to import ${series} for ${date}, which ${ticker} is reconciled with, or to confirm going on without it`;
      return [{ kind: 'input', key: `input: ${date} ${series} for ${date}`, sentence, series }];
    }
    const theirs = figureOf(recorded.value(at));
    const bp = differenceInBp(Number(level), theirs);
    if (Math.abs(bp) <= toleranceBp + 1e-9) return [];
    const figures = `${ticker} on ${date}, ${level} against ${theirs} in ${series}`;
    const sentence = toConfirm(
      checked,
      `a break of ${bp.toFixed(2)} bp in ${figures} (the tolerance is ${toleranceBp} bp)`,
    );
    const positions = [...checked.inputs.positions, recorded.position(at)];
    return [{ kind: 'break', key: `break: ${figures}`, sentence, series: ticker, values: [Number(level)], positions }];
  });
}
