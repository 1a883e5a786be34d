import { isoDate, LAST_DAY } from '@plumbline/calendar';
import type { TermsOf } from '@plumbline/engine';
import { listed, Refusal } from '@plumbline/refusal';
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
    warnings: () => [],
  },
  async announce({ reference, date }, context) {
    const decided = await context.rebalancesOn(reference);
    const [first] = decided;
    // A daily rebalance is fixed on its own day, and has no record apart from that day's weights.
    if (reference === date && !first) return [];
    if (!first)
      throw new Refusal(
        'conflict',
        `the update that was fixed on ${reference} no longer stands, so it cannot be announced`,
      );
    return [
      // An approval follows its weights to a new date.
      ...(first.date === date ? [] : [`Its effective date has since been moved to ${first.date}.`]),
      ...decided.map(
        ({ ticker, additions, deletions }) =>
          `${ticker} adds ${listed(additions) || 'nothing'}, and deletes ${listed(deletions) || 'nothing'}.`,
      ),
    ];
  },
  supersedes: isSameKindAndDate,
};
