import { compareText } from '@plumbline/refusal';
import { z } from 'zod';
import type { DayContext } from '../core/context';
import { fromPreviousDay } from '../core/data-requirements';
import { singleTicker } from '../core/definition-rules';
import type { Reading } from '../core/facts';
import * as field from '../core/fields';
import type { Methodology } from '../core/methodology';
import { renamedHoldings } from '../core/renames';
import { OPEN_DAYS } from '../core/schedule';
import { singleLevel } from '../core/single-asset';
import {
  advanceBasket,
  basketAtLevel,
  basketWeights,
  firstBasket,
  indicativeLevel,
  withHoldings,
} from '../divisor/basket';
import { type Change, changesBy, changesByDecision, changesOf, changesWithRenames } from '../divisor/changes';
import { ExchangeRates } from '../divisor/currency';
import type { Basket } from '../divisor/divisor-method';
import { checkCarried, newHolding } from '../divisor/holding';
import { equityInputs } from '../divisor/inputs';
import { withUnitsReadAnew } from '../divisor/requote';
import { corrections } from './corrections';

const parameters = z.strictObject({ members: field.distinct(field.series).min(1) });

type Parameters = z.output<typeof parameters>;

interface State extends Basket {
  readonly rates: readonly Reading[];
  readonly changes: readonly Change[];
}

/** The divisor method, with one index share of each member, always. */
export const priceWeighted: Methodology<Parameters, State> = {
  definition: singleTicker(parameters),
  data: { inputs: (context) => equityInputs(context, context.parameters.members), readsFrom: fromPreviousDay },
  schedule: OPEN_DAYS,
  calculation: {
    start(today) {
      const rates = new ExchangeRates(today);
      const holdings = today.parameters.members.toSorted(compareText).map((id) => newHolding(today, id, 1, rates));
      return { ...firstBasket(today, holdings), rates: rates.readings, changes: [] };
    },
    step(today, previous) {
      const rates = new ExchangeRates(today, previous.state.rates);
      const { basket, adjustments } = advanceBasket(today, previous, 'one-share', rates);
      return { ...basket, rates: rates.readings, changes: [...previous.state.changes, ...changesBy(adjustments)] };
    },
    levels: singleLevel,
    weights: ({ holdings }) => basketWeights(holdings),
  },
  overrides: {
    withLevel: (state, _, { value }) => ({ ...state, ...basketAtLevel(state, value) }),
    holdings: {
      kinds: ['exclude', 'include'],
      apply(today, state, { kind, targets }) {
        const named = targets.map(({ id }) => id);
        return withMembers(today, state, kind === 'include' ? { join: named, leave: [] } : { join: [], leave: named });
      },
    },
    adopt(today, state, before) {
      const { members } = today.parameters;
      const holdings = withUnitsReadAnew(today, before, state.holdings, new ExchangeRates(today, state.rates));
      const read =
        holdings === state.holdings ? state : { ...state, ...withHoldings(today, state, holdings, 'decision') };
      return withMembers(today, read, {
        join: members.filter((id) => !before.parameters.members.includes(id)),
        leave: before.parameters.members.filter((id) => !members.includes(id)),
      });
    },
  },
  renames: {
    inParameters: ({ members }, idOf) => ({ members: members.map(idOf) }),
    inState: (state, renaming) => ({
      ...state,
      holdings: renamedHoldings(state.holdings, renaming),
      changes: changesWithRenames(state.changes, state.holdings, renaming),
    }),
  },
  disclosure: {
    description: 'the value of a basket that holds the same number of shares of each member',
    subscriberFiles: 'equity',
    standIns: () => [],
  },
  corrections,
  constituents: {
    recordKinds: ['equities', 'corporate-events'],
    // Any priced security will do, with or without reference data. The preview finds one with no price.
    canHold: () => true,
    heldSeries: ({ holdings, rates }) => [...holdings.map(({ id }) => id), ...rates.map(({ series }) => series)],
    inclusionReasons: ({ changes }, { parameters: { members } }, { id }) => ({
      reviewedOn: [],
      reasons: [
        members.includes(id)
          ? "It is one of the definition's members, each of which has one share, so its price sets its weight."
          : "It is not one of the definition's members.",
        ...changesOf(id, changes),
      ],
    }),
  },
  divisor: { treatment: 'one-share', basket: (state) => state },
  indicative: { level: (today, previous, latest) => indicativeLevel(today, previous, 'one-share', latest) },
};

function withMembers(
  today: DayContext,
  state: State,
  { join, leave }: Readonly<Record<'join' | 'leave', readonly string[]>>,
): State {
  const rates = new ExchangeRates(today, state.rates);
  const kept = state.holdings.filter(({ id }) => !leave.includes(id));
  const added = join
    .filter((id) => !kept.some((holding) => holding.id === id))
    .map((id) => newHolding(today, id, 1, rates));
  if (added.length === 0 && kept.length === state.holdings.length) return state;
  checkCarried(today, added);
  const holdings = [...kept, ...added].sort((a, b) => compareText(a.id, b.id));
  const changes = [...state.changes, ...changesByDecision(today.day, state.holdings, holdings)];
  return { ...state, ...withHoldings(today, state, holdings, 'decision'), changes };
}
