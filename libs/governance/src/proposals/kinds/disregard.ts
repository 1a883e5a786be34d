import { isSameInput, requireInput } from './checks';
import { type RequestedKind, TO_LAST_CLOSE } from './proposal-kind';

export const disregard: RequestedKind<'disregard'> = {
  parse: ({ date, series }) => ({ kind: 'disregard', date, series }),
  validate(terms, context) {
    requireInput(context, terms);
  },
  preview: TO_LAST_CLOSE,
  announce: () => [],
  supersedes: isSameInput,
};
