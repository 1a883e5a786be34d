import { toDay } from '@plumbline/calendar';
import type { DecisionKind } from './decision-kind';

export interface DelayTerms {
  readonly kind: 'delay';
  readonly date: string;
  readonly until: string;
  readonly owner: string;
}

export const delay: DecisionKind<DelayTerms> = {
  describe: ({ date, until, owner }) =>
    `to withhold the levels from ${date} on until ${until}, with ${owner} as the owner`,
  discretion: () => 'delay publication',
  flag: () => undefined,
  firstAffectedDay: () => Infinity,
  effect: {
    on: 'rules',
    // A later delay from the same date replaces an earlier one, which is how one is cut short.
    apply: ({ delays }, { date, until, owner }) => ({
      delays: [...delays.filter(({ from }) => from !== toDay(date)), { from: toDay(date), until, owner }],
    }),
  },
};
