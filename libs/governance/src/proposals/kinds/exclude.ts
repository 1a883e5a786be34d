import { holdersOf } from '@plumbline/engine';
import { tickerFor } from './checks';
import { HOLDINGS_COMPARISON, validateHoldingsOverride } from './holdings-override';
import type { RequestedKind } from './proposal-kind';

export const exclude: RequestedKind<'exclude'> = {
  parse(request, governance) {
    const { index, definition } = governance;
    // In a family, an exclusion that names no ticker is for all of them.
    const isForAll = request.ticker === undefined && holdersOf(definition).length > 1;
    return {
      kind: 'exclude',
      date: request.date,
      targets: request.targets,
      ticker: isForAll ? index : tickerFor(governance, request),
    };
  },
  validate: validateHoldingsOverride,
  preview: { ...HOLDINGS_COMPARISON, mustChangeSomething: true },
  announce: () => [],
  supersedes: () => false,
};
