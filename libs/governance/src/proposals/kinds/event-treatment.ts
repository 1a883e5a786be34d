import { MarketData, recordsIn } from '@plumbline/books';
import { toDay } from '@plumbline/calendar';
import { parentNamesOf, tickersOf } from '@plumbline/engine';
import { BOND_EVENT_TYPES, dailySeriesOf, securityRecordKindsOf } from '@plumbline/methodologies';
import { invalid, quoted } from '@plumbline/refusal';
import { type RequestedKind, TO_LAST_CLOSE } from './proposal-kind';

export const eventTreatment: RequestedKind<'event-treatment'> = {
  async parse({ date, id, events }) {
    const data = await MarketData.ofRecords('the treatment', ['date', 'id', 'type'], events);
    if (data.files[0]?.kind !== 'corporate-events') throw invalid('a treatment must hold corporate events');
    return {
      kind: 'event-treatment',
      date,
      id,
      events: recordsIn(data, 'corporate-events').map(({ fields }) => fields),
    };
  },
  async validate({ date, id, events }, validation) {
    const {
      governance: { index },
      resolved,
    } = validation;
    const { definition, context, inputs } = resolved.on(toDay(date));
    if (!securityRecordKindsOf(definition).includes('corporate-events'))
      throw invalid(`${index} holds no securities, so it has no corporate events`);
    if (!dailySeriesOf(inputs).includes(id)) throw invalid(`${quoted(id)} is no security of ${index}`);
    if (parentNamesOf(definition).includes(id)) {
      const { definitions } = await validation.definitionsAndCalendars();
      if (definitions.flatMap(tickersOf).includes(id))
        throw invalid(`${index} holds no securities: ${id} is an index, and has no corporate events`);
    }
    const isBond = context.facts.bonds.of(id).length > 0;
    const stray = events.find(
      (event) =>
        event.id !== id || event.date !== date || BOND_EVENT_TYPES.some((type) => type === event.type) !== isBond,
    );
    if (stray)
      throw invalid(
        `the ${stray.type ?? ''} of ${stray.id ?? ''} on ${stray.date ?? ''} is no treatment of ${id} on ${date}`,
      );
  },
  preview: TO_LAST_CLOSE,
  announce: () => [],
  supersedes: ({ date, id }, earlier) =>
    earlier.kind === 'event-treatment' && earlier.date === date && earlier.id === id,
};
