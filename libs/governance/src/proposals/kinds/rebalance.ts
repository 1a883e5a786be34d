import { isoDate, LAST_DAY } from '@plumbline/calendar';
import type { TermsOf } from '@plumbline/engine';
import { listed } from '@plumbline/refusal';
import { isSameKindAndDate, type ProposalKind } from './proposal-kind';

/** Opened by the platform, for each update of a live index that has no standing approval. */
export const rebalance: ProposalKind<TermsOf<'rebalance'>> = {
  validate: () => undefined,
  preview: {
    weightsAt: 'own-date',
    weightsAhead: 'pro-forma',
    // A rebalance follows from the rules, so the index without it is the index with it put off for ever.
    without: ({ date }) => ({ kind: 'postpone', date, to: isoDate(LAST_DAY) }),
    mustChangeSomething: false,
  },
  announce: async ({ reference }, context) =>
    (await context.rebalancesOn(reference)).map(
      ({ ticker, additions, deletions }) =>
        `${ticker} adds ${listed(additions) || 'nothing'}, and deletes ${listed(deletions) || 'nothing'}.`,
    ),
  supersedes: isSameKindAndDate,
};
