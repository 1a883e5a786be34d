import { toDay } from '@plumbline/calendar';
import { securityRecordKindsOf } from '@plumbline/methodologies';
import type { Fields } from '../facts/fact-sheet';
import type { DecisionKind } from './decision-kind';

export interface EventTreatmentTerms {
  readonly kind: 'event-treatment';
  readonly date: string;
  readonly id: string;
  readonly events: readonly Fields[];
}

export const eventTreatment: DecisionKind<EventTreatmentTerms> = {
  describe: ({ date, id, events }) =>
    `to treat the corporate events of ${id} on ${date} as ${events.map(({ type }) => type).join(' and ') || 'none'}`,
  discretion: (definition) =>
    securityRecordKindsOf(definition).includes('corporate-events') ? 'treat a corporate event otherwise' : undefined,
  flag: () => ({ name: 'event treatment' }),
  // A redemption bears on a bond's eligibility from the day on which it is announced.
  firstAffectedDay({ id, date, events }, { records }) {
    const recorded = (records['corporate-events'] ?? []).map(({ fields }) => fields);
    const redemptions = [...recorded, ...events].filter(
      (event) => event.id === id && event.date === date && event.type === 'redemption',
    );
    return Math.min(toDay(date), ...redemptions.map(({ announced = date }) => toDay(announced)));
  },
  effect: {
    on: 'facts',
    apply: (overlay, { id, date, events, position }) =>
      overlay.replaceEvents(
        id,
        date,
        events.map((fields) => ({ fields, position })),
      ),
  },
};
