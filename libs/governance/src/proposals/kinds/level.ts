import { isSameTickerAndDate, requireIndexDay, requireNumber, tickerFor } from './checks';
import { type RequestedKind, TO_LAST_CLOSE } from './proposal-kind';

export const level: RequestedKind<'level'> = {
  parse: (request, governance) => ({
    kind: 'level',
    date: request.date,
    value: request.value,
    ticker: tickerFor(governance, request),
  }),
  validate({ date, value }, { resolved }) {
    requireIndexDay(resolved, date);
    requireNumber(value, true);
  },
  preview: { ...TO_LAST_CLOSE, weightsAt: 'own-date' },
  announce: () => [],
  supersedes: isSameTickerAndDate,
};
