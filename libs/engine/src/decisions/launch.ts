import { toDay } from '@plumbline/calendar';
import type { DecisionKind } from './decision-kind';

export interface LaunchTerms {
  readonly kind: 'launch';
  readonly date: string;
}

export const launch: DecisionKind<LaunchTerms> = {
  describe: ({ date }) => `that levels are live from ${date}`,
  discretion: () => undefined,
  flag: () => undefined,
  // A level keeps the status that it was published with.
  firstAffectedDay: () => Infinity,
  effect: { on: 'rules', apply: (_, { date }) => ({ launchDay: toDay(date) }) },
};
