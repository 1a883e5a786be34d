import { tickerFor } from './checks';
import { HOLDINGS_COMPARISON, validateHoldingsOverride } from './holdings-override';
import type { RequestedKind } from './proposal-kind';

export const include: RequestedKind<'include'> = {
  parse: (request, governance) => ({
    kind: 'include',
    date: request.date,
    targets: request.targets,
    ticker: tickerFor(governance, request),
  }),
  validate: validateHoldingsOverride,
  preview: { ...HOLDINGS_COMPARISON, mustChangeSomething: true },
  announce: () => [],
  supersedes: () => false,
};
