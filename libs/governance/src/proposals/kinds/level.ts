import type { TermsOf } from '@plumbline/engine';
import type { Impact } from '../../impact/impact';
import { isSameTickerAndDate, requireIndexDay, requireNumber, tickerFor } from './checks';
import { type RequestedKind, TO_LAST_CLOSE } from './proposal-kind';

export const level: RequestedKind<'level'> = {
  parse: (request, governance) => ({
    kind: 'level',
    date: request.date,
    value: request.value,
    ticker: tickerFor(governance, request),
    isForOwnDate: true,
  }),
  validate({ date, value }, { resolved }) {
    requireIndexDay(resolved, date);
    requireNumber(value, true);
  },
  preview: { ...TO_LAST_CLOSE, weightsAt: 'own-date', warnings },
  announce: () => [],
  supersedes: isSameTickerAndDate,
};

function warnings({ date, ticker }: TermsOf<'level'>, { levels }: Impact): string[] {
  const last = levels.findLast((change) => change.ticker === ticker && change.date > date);
  const lasting =
    last?.basisPoints === undefined ? '' : `, and on ${last.date} the level still differs by ${last.basisPoints} bp`;
  return [
    `Later days go on from this level, with every input as it is recorded${lasting}. ` +
      "If the cause is a bad price, the next day's return starts from that price, so its error stays in the index. Propose an estimate instead.",
  ];
}
