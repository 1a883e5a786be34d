import { toDay } from '@plumbline/calendar';
import type { DecisionKind } from './decision-kind';

export interface CeaseTerms {
  readonly kind: 'cease';
  readonly date: string;
}

export const cease: DecisionKind<CeaseTerms> = {
  describe: ({ date }) => `that the last level is that of ${date}`,
  discretion: () => undefined,
  flag: () => undefined,
  firstAffectedDay: () => Infinity,
  effect: { on: 'rules', apply: (_, { date }) => ({ cessationDay: toDay(date) }) },
};
