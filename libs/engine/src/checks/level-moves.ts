import type { Day } from '@plumbline/calendar';
import { type IndexContext, methodologyOf, publishedLevel } from '@plumbline/methodologies';
import { compareText } from '@plumbline/refusal';
import { type IndexRules, versionOn } from '../rules/index-rules';
import { type DayLevel, type IndexState, weightsAt } from '../step';
import { type DayInputs, exitPriceOf } from './day-inputs';

/** One ticker's level, against the one that was published the day before. */
export interface LevelMove {
  readonly ticker: string;
  readonly previousDay: Day;
  readonly from: string;
  readonly to: string;
  /** As a fraction. */
  readonly change: number;
  /** By id, at the previous close. They add up to more than 1 in a leveraged index. */
  readonly weights: () => ReadonlyMap<string, number>;
}

export interface Contribution {
  readonly id: string;
  /** Its opening weight times its return, with anything that it paid out. */
  readonly contribution: number;
}

export interface LevelAttribution {
  readonly ticker: string;
  readonly change: number;
  /** The largest, up or down. */
  readonly contributors: readonly Contribution[];
}

const MOST_CONTRIBUTORS = 3;

/** A ticker that is new, or was at zero, has no move. */
export function levelMovesOf(rules: IndexRules, previous: IndexState, levels: readonly DayLevel[]): LevelMove[] {
  const { definition } = versionOn(rules, previous.day);
  const before = methodologyOf(definition).calculation.levels(previous.state, definition);
  return levels.flatMap(({ ticker, level: to }) => {
    const value = previous.atZero.includes(ticker) ? 0 : (before.find((each) => each.ticker === ticker)?.value ?? 0);
    const from = publishedLevel(value, definition);
    if (Number(from) === 0) return [];
    let known: Map<string, number> | undefined;
    const weights = (): Map<string, number> =>
      (known ??= new Map(weightsAt(rules, previous, ticker).map(({ id, weight }) => [id, weight])));
    return [{ ticker, previousDay: previous.day, from, to, change: Number(to) / Number(from) - 1, weights }];
  });
}

/** Without the day's inputs, it has no contributors. */
export function attributionOf(move: LevelMove, context: IndexContext, day: Day, inputs?: DayInputs): LevelAttribution {
  const { ticker, change, previousDay, weights } = move;
  if (!inputs) return { ticker, change, contributors: [] };
  const contributors = [...openingWeights(context, weights(), inputs)]
    .map(([id, weight]) => ({
      id,
      contribution: weight * (parentMove(context, id, previousDay, day) ?? returnOf(id, inputs)),
    }))
    .filter(({ contribution }) => Math.abs(contribution) > 1e-12)
    .sort((a, b) => Math.abs(b.contribution) - Math.abs(a.contribution) || compareText(a.id, b.id));
  return { ticker, change, contributors: contributors.slice(0, MOST_CONTRIBUTORS) };
}

/** With one share of each member, an event that adjusts a price changes the weights before the open. */
function openingWeights(
  { definition }: IndexContext,
  weights: ReadonlyMap<string, number>,
  { prices, events }: DayInputs,
): ReadonlyMap<string, number> {
  if (methodologyOf(definition).divisor?.treatment !== 'one-share' || events.size === 0) return weights;
  const values = [...weights].map(([id, weight]): [string, number] => {
    const [before, after] = [events.get(id)?.[0]?.price, prices.get(id)?.from];
    return [id, before && after ? (weight * after) / before : weight];
  });
  const total = values.reduce((sum, [, value]) => sum + value, 0);
  return new Map(values.map(([id, value]) => [id, value / total]));
}

/** Undefined unless the id is another index's ticker. */
export function parentMove({ facts }: IndexContext, id: string, previousDay: Day, day: Day): number | undefined {
  if (!facts.isTicker(id)) return undefined;
  const levels = facts.series(id);
  return levels.value(levels.indexAt(day)) / levels.value(levels.indexAt(previousDay)) - 1;
}

function returnOf(id: string, { prices, events }: DayInputs): number {
  const priced = prices.get(id);
  let total = priced ? ((priced.close.value + (priced.paidOut ?? 0)) / priced.from) * (priced.fxRatio ?? 1) - 1 : 0;
  for (const { event, price } of events.get(id) ?? []) {
    const exit = exitPriceOf(event);
    const part = event.type === 'redemption' ? (event.ratio ?? 1) : 1;
    if (exit !== undefined && price > 0) total = (1 - part) * total + part * (exit / price - 1);
  }
  return total;
}
