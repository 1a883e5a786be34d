import { methodologyOf } from '@plumbline/methodologies';
import { type DecisionKind, ownDay } from './decision-kind';

export interface LevelTerms {
  readonly kind: 'level';
  readonly date: string;
  readonly ticker: string;
  readonly value: string;
  /** It has no effect if its date stops being an index day. One decided without this falls on the next, and still must. */
  readonly isForOwnDate?: true;
}

export const level: DecisionKind<LevelTerms> = {
  describe: ({ date, ticker, value }) => `to set the level of ${ticker} for ${date} at ${value}, by judgement`,
  discretion: () => 'set a level',
  flag: ({ ticker }) => ({ name: 'judgement', ticker }),
  firstAffectedDay: ownDay,
  effect: {
    on: 'state',
    apply: ({ definition }, state, { ticker, value }) =>
      methodologyOf(definition).overrides.withLevel(state, definition, { ticker, value: Number(value) }),
  },
};
