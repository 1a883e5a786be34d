import { isoDate } from '@plumbline/calendar';
import type { DayContext, Previous } from '../core/context';
import type { Reading } from '../core/facts';
import { IndexStopped } from '../core/index-stopped';
import { readConstituent } from '../core/readings';
import { growthOf } from '../core/single-asset';
import { adjustedClose } from '../core/underlying-events';

/** One series of a basket. To hold units is to let its weight drift with its price. */
export interface Member {
  readonly id: string;
  readonly weight: number;
  readonly close: Reading;
}

interface Close {
  readonly level: number;
  readonly members: readonly Member[];
}

/** Level(t) = Level(t-1) × (1 + Σ weight × return). What the weights leave is cash, which earns nothing. */
export function arithmeticAverage(today: DayContext, previous: Previous<Close>): Close {
  const { trace } = today;
  const moves = movesOf(today, previous, 'weight × return', (weight, growth) => weight * (growth - 1));
  const total = trace.step(
    'R(t)',
    "The basket's return",
    'Σ weight × return',
    moves.reduce((sum, { part }) => sum + part, 0),
  );
  const level = trace.step('I(t)', 'Level', '{I(t-1)} × (1 + {R(t)})', previous.state.level * (1 + total));
  const drift = level > 0 ? 1 / (1 + total) : 0;
  return {
    level,
    members: moves.map(({ id, weight, growth, close }) => ({ id, weight: weight * growth * drift, close })),
  };
}

/** Level(t) = Level(t-1) × Π growth ^ weight. */
export function geometricAverage(today: DayContext, previous: Previous<Close>): Close {
  const { trace, day } = today;
  const moves = movesOf(today, previous, 'weight × log return', (weight, growth) => weight * Math.log(growth));
  const atZero = moves.find(({ growth, weight }) => growth === 0 && weight < 0);
  if (atZero)
    throw new IndexStopped(`${atZero.id} is zero on ${isoDate(day)}, and cannot be raised to a negative weight`);
  const growth = trace.step(
    'G(t)',
    "The basket's growth",
    'exp(Σ weight × log return)',
    Math.exp(moves.reduce((sum, { part }) => sum + part, 0)),
  );
  const level = trace.step('I(t)', 'Level', '{I(t-1)} × {G(t)}', previous.state.level * growth);
  return { level, members: moves.map(({ id, weight, close }) => ({ id, weight, close })) };
}

interface Move extends Member {
  readonly before: number;
  readonly growth: number;
  readonly part: number;
}

function movesOf(
  today: DayContext,
  { day, state }: Previous<Close>,
  partName: string,
  partOf: (weight: number, growth: number) => number,
): Move[] {
  today.trace.previous('I(t-1)', 'Previous level', state.level);
  const moves = state.members.map(({ id, weight, close: last }): Move => {
    const { close: held } = adjustedClose(today, last, day);
    const close = readConstituent(today, id, held);
    const growth = growthOf(held, close);
    return { id, weight, close, before: held.value, growth, part: partOf(weight, growth) };
  });
  today.trace.table(
    'Members, with their weights at the previous close',
    ['id', 'weight', 'previous price', 'price', 'return', partName, 'price date', 'position'],
    () =>
      moves.map(({ id, weight, before, close, growth, part }) => [
        id,
        weight,
        before,
        close.value,
        growth - 1,
        part,
        isoDate(close.day),
        close.position,
      ]),
  );
  return moves;
}
