import { toDay } from '@plumbline/calendar';
import { type DecisionKind, ownDay } from './decision-kind';

export interface EstimateTerms {
  readonly kind: 'estimate';
  readonly date: string;
  readonly series: string;
  readonly value: string;
}

export const estimate: DecisionKind<EstimateTerms> = {
  describe: ({ date, series, value }) => `to take ${value} as a good-faith estimate of ${series} for ${date}`,
  discretion: () => 'estimate an input',
  flag: () => ({ name: 'estimated' }),
  firstAffectedDay: ownDay,
  effect: {
    on: 'facts',
    apply: (overlay, { series, date, value, position }) =>
      overlay.setValue(series, { key: toDay(date), value: Number(value), position }),
  },
};
