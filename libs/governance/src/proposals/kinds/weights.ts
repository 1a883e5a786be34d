import { isSameTickerAndDate, tickerFor } from './checks';
import { HOLDINGS_COMPARISON, validateHoldingsOverride } from './holdings-override';
import type { RequestedKind } from './proposal-kind';

export const weights: RequestedKind<'weights'> = {
  parse: (request, governance) => ({
    kind: 'weights',
    date: request.date,
    targets: request.targets,
    ticker: tickerFor(governance, request),
  }),
  validate: validateHoldingsOverride,
  preview: HOLDINGS_COMPARISON,
  announce: () => [],
  supersedes: isSameTickerAndDate,
};
