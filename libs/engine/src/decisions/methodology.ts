import { toDay } from '@plumbline/calendar';
import type { Definition } from '@plumbline/methodologies';
import type { DecisionKind } from './decision-kind';

export interface MethodologyTerms {
  readonly kind: 'methodology';
  readonly date: string;
  readonly definition: Definition;
  readonly isMaterial: boolean;
}

export const methodology: DecisionKind<MethodologyTerms> = {
  describe: ({ date }) => `that a new version of the methodology takes over from the close of ${date}`,
  discretion: () => undefined,
  // The first day of the new version has the flag, and not the day of the decision.
  flag: () => undefined,
  firstAffectedDay: ({ date }) => toDay(date) + 1,
  effect: {
    on: 'rules',
    apply: ({ amendments }, { date, definition, proposal }) => ({
      amendments: [...amendments, { definition, after: toDay(date), proposal }],
    }),
  },
};
