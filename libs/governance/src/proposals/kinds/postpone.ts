import { isoDate, toDay } from '@plumbline/calendar';
import { keyDateMoveOf, launchDay, type TermsOf } from '@plumbline/engine';
import type { KeyDates } from '@plumbline/methodologies';
import { invalid } from '@plumbline/refusal';
import type { GovernanceState } from '../governance-state';
import { keyDateOn, requireMovable } from './key-date-checks';
import { type RequestedKind, TO_LAST_CLOSE } from './proposal-kind';

export const postpone: RequestedKind<'postpone'> = {
  parse({ date, to, keyDate: named }, _governance, _proposer, resolved) {
    const keyDate = named ?? keyDateOn(resolved, toDay(date));
    return { kind: 'postpone', date, to, ...(keyDate !== 'effective' && { keyDate }) };
  },
  validate(terms, { governance, resolved }) {
    const dates = requireMovable(resolved, keyDateMoveOf(terms));
    if (!terms.keyDate) requireApprovedIfPast(terms, dates, governance);
  },
  preview: TO_LAST_CLOSE,
  announce: ({ keyDate, to }) =>
    keyDate === 'reference' ? [`Its constituents and weights follow from the data of ${to}.`] : [],
  supersedes({ keyDate, date }, earlier) {
    if (earlier.kind === 'postpone') return earlier.keyDate === keyDate && earlier.to === date;
    if (earlier.kind !== 'rebalance') return false;
    return keyDate === 'reference' ? earlier.reference === date : !keyDate && earlier.date === date;
  },
};

/** A restatement waits for no sign-off, so moving an update on to a published day must not get round its vote. */
function requireApprovedIfPast(
  { date, to }: TermsOf<'postpone'>,
  { reference }: KeyDates,
  { rules, definition, proposals, lastPublished = '' }: GovernanceState,
): void {
  const needsVote = definition.governance.rebalanceApproval === 'each' && toDay(date) >= launchDay(rules);
  if (!needsVote || to > lastPublished || date <= lastPublished) return;
  const vote = proposals.findLast(
    ({ terms, status }) => terms.kind === 'rebalance' && terms.reference === isoDate(reference) && status !== 'lapsed',
  );
  if (vote?.status !== 'approved')
    throw invalid(
      `${to} is published, so the update can be moved to it only once the committee has approved its weights`,
    );
}
