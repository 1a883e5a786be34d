import { z } from 'zod';
import type { DayContext, Previous } from '../core/context';
import { fromPreviousDay } from '../core/data-requirements';
import { singleTicker } from '../core/definition-rules';
import type { Reading } from '../core/facts';
import * as field from '../core/fields';
import type { Methodology } from '../core/methodology';
import { readPrice, readPriceAnew, readUnderlying } from '../core/readings';
import { renamedReading } from '../core/renames';
import { DAILY_REBALANCE } from '../core/schedule';
import { baseLevel, daysSince, singleLevel, withSingleLevel } from '../core/single-asset';
import { adjustedClose } from '../core/underlying-events';
import { corrections } from './corrections';

const parameters = z.strictObject({
  parent: field.series,
  rate: field.fraction,
  daysInYear: field.daysInYear,
});

type Parameters = z.output<typeof parameters>;

interface State {
  readonly level: number;
  readonly parent: Reading;
}

/** The return of a parent's published levels, less a fixed rate a year. */
export const decrement: Methodology<Parameters, State> = {
  definition: { ...singleTicker(parameters), parents: ({ parent }) => [parent] },
  data: { inputs: ({ parameters: { parent } }) => ({ prices: [parent] }), readsFrom: fromPreviousDay },
  schedule: DAILY_REBALANCE,
  calculation: {
    start,
    step,
    levels: singleLevel,
    weights: ({ level, parent }) => [
      { id: parent.series, weight: 1, units: level / parent.value, price: parent.value },
    ],
  },
  overrides: {
    withLevel: withSingleLevel,
    holdings: undefined,
    adopt: (today, state) => ({ ...state, parent: readPriceAnew(today, today.parameters.parent, state.parent) }),
  },
  renames: {
    inParameters: (given, idOf) => ({ ...given, parent: idOf(given.parent) }),
    inState: (state, renaming) => ({ ...state, parent: renamedReading(state.parent, renaming) }),
  },
  disclosure: {
    description: 'the return of a parent index, less a fixed yearly deduction',
    subscriberFiles: 'single-asset',
    standIns: () => [],
  },
  corrections,
  constituents: undefined,
  divisor: undefined,
  indicative: undefined,
};

function start(today: DayContext<Parameters>): State {
  const parent = readPrice(today, today.parameters.parent);
  today.trace.input('P(t)', "The parent's level", parent);
  return { level: baseLevel(today), parent };
}

function step(today: DayContext<Parameters>, previous: Previous<State>): State {
  const { trace, parameters } = today;
  const days = daysSince(today, previous);
  const levelBefore = trace.previous('I(t-1)', 'Previous level', previous.state.level);
  const { close: held } = adjustedClose(today, previous.state.parent, previous.day);
  const parentBefore = trace.input('P(t-1)', "The parent's previous level", held);
  const parent = readUnderlying(today, parameters.parent, held);
  const parentLevel = trace.input('P(t)', "The parent's level", parent);
  const rate = trace.parameter('Rate', 'Decrement a year', parameters.rate);
  const daysInYear = trace.parameter('Year', 'Days in a year', parameters.daysInYear);
  const level = trace.step(
    'I(t)',
    'Level',
    '{I(t-1)} × ({P(t)} / {P(t-1)} − {Rate} × {d} / {Year})',
    levelBefore * (parentLevel / parentBefore - (rate * days) / daysInYear),
  );
  return { level, parent };
}
