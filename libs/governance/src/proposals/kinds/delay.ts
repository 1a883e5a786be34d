import { parseDay, parseInstant } from '@plumbline/calendar';
import { invalid } from '@plumbline/refusal';
import { isSameKindAndDate, type RequestedKind, TO_LAST_CLOSE } from './proposal-kind';

export const delay: RequestedKind<'delay'> = {
  parse: ({ date, until }, _, proposer) => ({ kind: 'delay', date, until, owner: proposer }),
  validate({ date, until }, { governance: { index, lastPublished = '' } }) {
    if (date <= lastPublished) throw invalid(`${index} is already published to ${lastPublished}`);
    if ((parseDay(until) ?? parseInstant(until)) === undefined)
      throw invalid('until must be a date, or an instant with its zone');
  },
  preview: TO_LAST_CLOSE,
  announce: () => [],
  supersedes: isSameKindAndDate,
};
