import { toDay } from '@plumbline/calendar';
import { type DecisionKind, ownDay } from './decision-kind';

export interface LaunchTerms {
  readonly kind: 'launch';
  readonly date: string;
}

export const launch: DecisionKind<LaunchTerms> = {
  describe: ({ date }) => `that levels are live from ${date}`,
  discretion: () => undefined,
  flag: () => undefined,
  firstAffectedDay: ownDay,
  effect: { on: 'rules', apply: (_, { date }) => ({ launchDay: toDay(date) }) },
};
