import { compareText } from '@plumbline/refusal';
import { z } from 'zod';
import type { Reading } from '../core/facts';
import * as field from '../core/fields';
import type { Methodology } from '../core/methodology';
import { singleLevel } from '../core/single-asset';
import { advanceBasket, type Basket, basketWeights, firstBasket } from '../divisor/basket';
import { type Change, changesBy, changesOf } from '../divisor/changes';
import { ExchangeRates } from '../divisor/currency';
import { newHolding } from '../divisor/holding';
import { equityInputs } from '../divisor/inputs';

const parameters = z.strictObject({ members: field.distinct(field.series).min(1) });

type Parameters = z.output<typeof parameters>;

interface State extends Basket {
  readonly rates: readonly Reading[];
  readonly changes: readonly Change[];
}

/** The divisor method, with one index share of each member, always. */
export const priceWeighted: Methodology<Parameters, State> = {
  parameters,
  rebalancesDaily: false,
  reference: ['equities', 'corporate-events'],
  inputs: (setting) => equityInputs(setting, setting.parameters.members),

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
  standing: ({ changes }, { parameters: { members } }, { id }) => ({
    reviewedOn: [],
    reasons: [
      members.includes(id)
        ? "It is one of the definition's members, each of which has one share, so its price sets its weight."
        : "It is not one of the definition's members.",
      ...changesOf(id, changes),
    ],
  }),
};
