import { toDay } from '@plumbline/calendar';
import { type DecisionKind, ownDay } from './decision-kind';

export interface DisregardTerms {
  readonly kind: 'disregard';
  readonly date: string;
  readonly series: string;
}

export const disregard: DecisionKind<DisregardTerms> = {
  describe: ({ date, series }) => `to set aside the value of ${series} for ${date}`,
  discretion: () => 'set an input aside',
  flag: () => ({ name: 'input set aside' }),
  firstAffectedDay: ownDay,
  effect: { on: 'facts', apply: (overlay, { series, date }) => overlay.removeValue(series, toDay(date)) },
};
