import { isSameInput, requireInput, requireNumber } from './checks';
import { type RequestedKind, TO_LAST_CLOSE } from './proposal-kind';

export const estimate: RequestedKind<'estimate'> = {
  parse: ({ date, series, value }) => ({ kind: 'estimate', date, series, value }),
  validate(terms, context) {
    const isPrice = requireInput(context, terms);
    requireNumber(terms.value, isPrice);
  },
  preview: TO_LAST_CLOSE,
  announce: () => [],
  supersedes: isSameInput,
};
