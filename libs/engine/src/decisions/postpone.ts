import { toDay } from '@plumbline/calendar';
import { methodologyOf } from '@plumbline/methodologies';
import { type DecisionKind, ownDay } from './decision-kind';

export interface PostponeTerms {
  readonly kind: 'postpone';
  readonly date: string;
  readonly to: string;
}

export const postpone: DecisionKind<PostponeTerms> = {
  describe: ({ date, to }) => `to move the update of ${date} to ${to}`,
  discretion: (definition) => (methodologyOf(definition).schedule.rebalancesDaily ? undefined : 'move a key date'),
  flag: () => ({ name: 'postponed' }),
  firstAffectedDay: ownDay,
  effect: {
    on: 'rules',
    apply: ({ postponements }, { date, to }) => ({
      postponements: [...postponements, { from: toDay(date), to: toDay(to) }],
    }),
  },
};
