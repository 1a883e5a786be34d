import { isoDate } from '@plumbline/calendar';
import { sum } from '../core/capping';
import type { DayContext, IndexContext, Previous } from '../core/context';
import { fromPreviousDay, type Inputs } from '../core/data-requirements';
import { singleTicker } from '../core/definition-rules';
import type { Reading } from '../core/facts';
import { IndexStopped } from '../core/index-stopped';
import type { Methodology } from '../core/methodology';
import { readConstituent } from '../core/readings';
import type { Weight } from '../core/results';
import { DAILY_REBALANCE } from '../core/schedule';
import { baseLevel, holdingOf, singleLevel, withSingleLevel } from '../core/single-asset';
import { Trace } from '../core/trace';
import { type Parameters, parameters } from './parameters';
import { contractsOf, quantitiesAtClose } from './roll';

interface Position {
  readonly quantity: number;
  readonly close: Reading;
}

interface State {
  readonly level: number;
  /** Held from the close, nearest first. */
  readonly positions: readonly Position[];
  /** The close's roll lacked a contract or its price, so the positions are still those of the day before. */
  readonly isRollDue: boolean;
}

/** The excess return of futures contracts, which are sold before they expire and replaced by later ones. */
export const rollingFutures: Methodology<Parameters, State> = {
  definition: { ...singleTicker(parameters), firstRevision: 2 },
  data: { inputs, readsFrom: fromPreviousDay },
  schedule: DAILY_REBALANCE,
  calculation: {
    start: (today) => ({ level: baseLevel(today), positions: rolled(today, []), isRollDue: false }),
    step,
    levels: singleLevel,
    weights,
  },
  overrides: {
    withLevel: withSingleLevel,
    holdings: undefined,
    adopt: (today, state) => ({ ...state, positions: rolled(today, state.positions), isRollDue: false }),
  },
  renames: { inParameters: (given) => given, inState: (state) => state },
  disclosure: {
    description: 'the excess return of futures contracts, which are replaced by later ones before they expire',
    subscriberFiles: 'single-asset',
    standIns: () => [],
  },
  corrections: {},
  constituents: {
    recordKinds: ['futures'],
    canHold: () => false,
    heldSeries: ({ positions }) => positions.map(({ close }) => close.series),
    inclusionReasons({ positions }, { parameters: { root } }, { id }) {
      const held = positions.find(({ close }) => close.series === id);
      const ids = positions.map(({ close }) => close.series).join(', ');
      const reason = held
        ? `The roll of ${root} holds ${held.quantity} of it from this close.`
        : `The roll of ${root} holds ${ids} from this close, and no other.`;
      return { reviewedOn: [], reasons: [reason] };
    },
  },
  divisor: undefined,
  indicative: undefined,
};

function inputs(context: IndexContext<Parameters>): Inputs {
  const prices = contractsOf(context).map(({ id }) => id);
  const lacking = `no contract has the root ${context.parameters.root}; import them in a file of id,root,expiry`;
  return prices.length > 0 ? { prices } : { prices, lacking };
}

function step(today: DayContext<Parameters>, previous: Previous<State>): State {
  const { trace } = today;
  const { state } = previous;
  const levelBefore = trace.previous('I(t-1)', 'Previous level', state.level);
  const opening = state.isRollDue
    ? rolled({ ...today, day: previous.day, trace: new Trace(), watch: undefined }, state.positions)
    : state.positions;
  const closing = opening.map(({ quantity, close }) => ({
    quantity,
    close: readConstituent(today, close.series, close),
  }));
  trace.table(
    'Contracts held from the previous close',
    ['id', 'n', 'previous price', 'price', 'price date', 'position'],
    () =>
      closing.map(({ quantity, close }, at) => [
        close.series,
        quantity,
        opening[at]?.close.value,
        close.value,
        isoDate(close.day),
        close.position,
      ]),
  );
  const before = trace.step('V(t-1)', 'Their previous value', 'Σ n × previous price', valueOf(opening));
  const value = trace.step('V(t)', 'Their value', 'Σ n × price', valueOf(closing));
  const level = trace.step('I(t)', 'Level', '{I(t-1)} × {V(t)} / {V(t-1)}', (levelBefore * value) / before);
  try {
    return { level, positions: rolled(today, closing), isRollDue: false };
  } catch (error) {
    // This day's level does not depend on the roll, so it is the next day that stops.
    if (!(error instanceof IndexStopped)) throw error;
    trace.flag('roll due', `The index cannot roll at this close, as ${error.message}.`);
    return { level, positions: closing, isRollDue: true };
  }
}

/** The positions from this close. A contract that is held keeps the price that was read of it. */
function rolled(today: DayContext<Parameters>, held: readonly Position[]): Position[] {
  const positions = quantitiesAtClose(today).map(({ contract: { id }, quantity }) => ({
    quantity,
    close: held.find(({ close }) => close.series === id)?.close ?? readConstituent(today, id),
  }));
  today.trace.table('Contracts held from this close', ['id', 'n', 'price', 'price date', 'position'], () =>
    positions.map(({ quantity, close }) => [close.series, quantity, close.value, isoDate(close.day), close.position]),
  );
  return positions;
}

function valueOf(positions: readonly Position[]): number {
  return sum(positions.map(({ quantity, close }) => quantity * close.value));
}

function weights({ level, positions }: State): Weight[] {
  const value = valueOf(positions);
  return positions.map(({ quantity, close }) => holdingOf(level, (quantity * close.value) / value, close));
}
