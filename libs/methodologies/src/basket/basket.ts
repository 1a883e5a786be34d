import { isoDate } from '@plumbline/calendar';
import { compareText } from '@plumbline/refusal';
import { sum, WEIGHT_TOLERANCE } from '../core/capping';
import type { DayContext, IndexContext, Previous } from '../core/context';
import { fromPreviousDay } from '../core/data-requirements';
import { singleTicker } from '../core/definition-rules';
import { type HoldingsOverride, isExcluded } from '../core/holdings-override';
import type { Target } from '../core/index-changes';
import type { Methodology } from '../core/methodology';
import { readConstituent } from '../core/readings';
import { renamedHoldings, renamedReading } from '../core/renames';
import { CASH, type Weight } from '../core/results';
import { DAILY_REBALANCE } from '../core/schedule';
import { baseLevel, holdingOf, singleLevel, withSingleLevel } from '../core/single-asset';
import { arithmeticAverage, geometricAverage, type Member } from './averages';
import { type Parameters, parameters, resetsDaily, targetsOf } from './parameters';
import { firstResets, type Resets, resetsFrom, SCHEDULED_RESETS, takesEffect, withNextReset } from './resets';

interface State {
  readonly level: number;
  /** By id. */
  readonly members: readonly Member[];
  readonly resets: Resets;
}

const scheduled: Methodology<Parameters, State> = {
  definition: { ...singleTicker(parameters), parents: idsOf, firstRevision: 2 },
  data: { inputs: (context) => ({ prices: idsOf(context.parameters) }), readsFrom: fromPreviousDay },
  schedule: SCHEDULED_RESETS,
  calculation: { start, step, levels: singleLevel, weights },
  overrides: {
    withLevel: withSingleLevel,
    holdings: { kinds: ['exclude', 'weights'], apply: withOverride },
    adopt,
  },
  renames: {
    inParameters(given, idOf) {
      const renamed = new Map<string, number>();
      for (const { id, weight } of targetsOf(given)) renamed.set(idOf(id), (renamed.get(idOf(id)) ?? 0) + weight);
      return { ...given, weights: Object.fromEntries(renamed) };
    },
    inState: (state, renaming) => ({
      ...state,
      members: renamedHoldings(state.members, renaming).map((member) => ({
        ...member,
        close: renamedReading(member.close, renaming),
      })),
    }),
  },
  disclosure: {
    description: 'the value of a basket of prices or other indexes, at stated weights',
    subscriberFiles: 'scheduled',
    standIns: () => [],
  },
  corrections: {},
  constituents: {
    recordKinds: [],
    ownRecordKinds: ['equities', 'corporate-events'],
    canHold: (_, id) => id === CASH,
    heldSeries: ({ members }) => members.map(({ id }) => id),
    inclusionReasons: ({ members }, definition, { id }) => ({
      reviewedOn: [],
      reasons: [reasonFor(id, members, definition.parameters)],
    }),
  },
  divisor: undefined,
  indicative: undefined,
};

const daily: Methodology<Parameters, State> = {
  ...scheduled,
  schedule: DAILY_REBALANCE,
  disclosure: { ...scheduled.disclosure, subscriberFiles: 'single-asset' },
};

/** Several series at stated weights. One that returns to them at every close has no rebalance to approve. */
export function basket(given: unknown): Methodology<Parameters, State> {
  return resetsDaily(given ?? {}) ? daily : scheduled;
}

function idsOf(given: Parameters): string[] {
  return targetsOf(given).map(({ id }) => id);
}

function start(today: DayContext<Parameters>): State {
  const [level, members] = [baseLevel(today), atWeights(today, targetsOf(today.parameters), [])];
  today.trace.table('Members', ['id', 'weight', 'price', 'price date', 'position'], () =>
    members.map(({ id, weight, close }) => [id, weight, close.value, isoDate(close.day), close.position]),
  );
  return { level, members, resets: firstResets(today, members) };
}

function step(today: DayContext<Parameters>, previous: Previous<State>): State {
  const { parameters: given, trace } = today;
  const { level, members: drifted } = (given.average === 'geometric' ? geometricAverage : arithmeticAverage)(
    today,
    previous,
  );
  const { resets } = previous.state;
  const isReset = takesEffect(today, resets);
  if (isReset) trace.note('The basket returns to its weights at this close.');
  const members = isReset || resetsDaily(given) ? atWeights(today, targetsOf(given), drifted) : drifted;
  return {
    level,
    members,
    resets: withNextReset(today, isReset ? { decidedThrough: resets.decidedThrough } : resets, members),
  };
}

/** At this close's prices. A series that is held keeps the close that was read of it. */
function atWeights(today: DayContext, targets: readonly Target[], held: readonly Member[]): Member[] {
  const closes = new Map(held.map(({ id, close }) => [id, close]));
  return targets.map(({ id, weight }) => ({ id, weight, close: closes.get(id) ?? readConstituent(today, id) }));
}

function weights({ level, members }: State): Weight[] {
  const cash = 1 - sum(members.map(({ weight }) => weight));
  const held = members.map(({ weight, close }) => holdingOf(level, weight, close));
  return Math.abs(cash) > WEIGHT_TOLERANCE ? [...held, { id: CASH, weight: cash }] : held;
}

/** It lasts until the next reset. A member that is excluded is sold for cash, since the others may be long or short. */
function withOverride(today: DayContext, state: State, change: HoldingsOverride): State {
  if (change.kind === 'exclude')
    return { ...state, members: state.members.filter(({ id }) => !isExcluded(change, id)) };
  const targets = change.targets
    .flatMap(({ id, weight = 0 }) => (id === CASH || weight === 0 ? [] : [{ id, weight }]))
    .sort((a, b) => compareText(a.id, b.id));
  return { ...state, members: atWeights(today, targets, state.members) };
}

/** New weights are taken at once. A reset that has been announced still takes effect. */
function adopt(today: DayContext<Parameters>, state: State, before: IndexContext<Parameters>): State {
  const targets = targetsOf(today.parameters);
  const isSame = JSON.stringify(targets) === JSON.stringify(targetsOf(before.parameters));
  const isReset = !isSame || (resetsDaily(today.parameters) && !resetsDaily(before.parameters));
  const members = isReset ? atWeights(today, targets, state.members) : state.members;
  return { ...state, members, resets: state.resets.pending ? state.resets : resetsFrom(today) };
}

function reasonFor(id: string, members: readonly Member[], given: Parameters): string {
  const target = targetsOf(given).find((each) => each.id === id);
  const isHeld = members.some((member) => member.id === id);
  if (id === CASH) return 'It is what the weights leave, and earns nothing.';
  if (!target)
    return isHeld ? 'The definition names it by an earlier id.' : 'The definition does not name it as a member.';
  const stated = `The definition gives it a weight of ${target.weight}`;
  if (!isHeld) return `${stated}, but it has been renamed, or a decision has taken it out until the next reset.`;
  return resetsDaily(given) ? `${stated}.` : `${stated}, which moves with prices between resets.`;
}
