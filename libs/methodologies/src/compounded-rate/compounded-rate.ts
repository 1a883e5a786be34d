import { z } from 'zod';
import type { DayContext, Previous } from '../core/context';
import { fromPreviousDay } from '../core/data-requirements';
import type { Definition } from '../core/definition';
import { singleTicker } from '../core/definition-rules';
import type { Reading } from '../core/facts';
import * as field from '../core/fields';
import type { Methodology } from '../core/methodology';
import { readRate } from '../core/readings';
import { CASH } from '../core/results';
import { decimalText, Exact, toPlaces } from '../core/rounding';
import { DAILY_REBALANCE } from '../core/schedule';
import { baseLevel, daysSince, singleLevel } from '../core/single-asset';

const parameters = z.strictObject({
  rate: field.series,
  daysInYear: field.daysInYear,
  spread: field.signedFraction.optional(),
  carryRounded: z.boolean().optional(),
});

type Parameters = z.output<typeof parameters>;

interface State {
  /** Decimal text: central banks publish eight places, and a tie must round as theirs does. */
  readonly level: string;
  /** The fixing that the level earned. Absent on the base date. */
  readonly fixing?: Reading;
}

/** An overnight rate, compounded on each index day, and simple over the days between. */
export const compoundedRate: Methodology<Parameters, State> = {
  definition: { ...singleTicker(parameters), firstRevision: 2 },
  data: {
    inputs: ({ parameters: { rate } }) => ({ prices: [], rates: [rate], accrues: rate }),
    readsFrom: fromPreviousDay,
  },
  schedule: DAILY_REBALANCE,
  calculation: {
    start: (today) => ({ level: carried(baseLevel(today), today.definition) }),
    step,
    levels: singleLevel,
    weights: () => [{ id: CASH, weight: 1 }],
  },
  overrides: {
    withLevel: (state, definition, { value }) => ({ ...state, level: carried(value, definition) }),
    holdings: undefined,
    adopt: ({ definition }, state) => ({ ...state, level: carried(state.level, definition) }),
  },
  renames: { inParameters: (given) => given, inState: (state) => state },
  disclosure: {
    description: 'the growth of a deposit that earns an overnight rate, and is renewed on each index day',
    subscriberFiles: 'single-asset',
    standIns: () => [],
  },
  corrections: {},
  constituents: undefined,
  divisor: undefined,
  indicative: undefined,
};

function step(today: DayContext<Parameters>, previous: Previous<State>): State {
  const { trace, parameters, definition } = today;
  const days = daysSince(today, previous);
  const levelBefore = trace.previous('I(t-1)', 'Previous level', previous.state.level);
  const fixing = readRate(today, parameters.rate, previous.state.fixing, previous.day);
  const ratePercent = trace.input('Rate(t-1)', "The previous index day's rate, in percent", fixing);
  const spread = trace.parameter('Spread', 'Spread a year', parameters.spread ?? 0);
  const daysInYear = trace.parameter('Year', 'Days in a year', parameters.daysInYear);

  // The one division that may not come out even is last, so that a tie is met exactly.
  const interest = new Exact(ratePercent).times(PERCENT).plus(spread).times(days);
  const level = interest.plus(daysInYear).times(levelBefore).div(daysInYear).toString();
  const formula = '{I(t-1)} × (1 + ({Rate(t-1)} / 100 + {Spread}) × {d} / {Year})';
  const rounded = parameters.carryRounded ? `round(${formula}, ${definition.decimals})` : formula;
  return { level: trace.step('I(t)', 'Level', rounded, carried(level, definition)), fixing };
}

const PERCENT = new Exact('0.01');

function carried(level: number | string, { parameters: { carryRounded }, decimals }: Definition<Parameters>): string {
  if (carryRounded) return toPlaces(level, decimals);
  return typeof level === 'string' ? level : decimalText(level);
}
