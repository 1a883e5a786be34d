import { toDay } from '@plumbline/calendar';
import { type KeyDateMove, type KeyDateName, methodologyOf } from '@plumbline/methodologies';
import type { DecisionKind } from './decision-kind';

export interface PostponeTerms {
  readonly kind: 'postpone';
  readonly date: string;
  readonly to: string;
  /** Absent for the effective date. */
  readonly keyDate?: Exclude<KeyDateName, 'effective'>;
}

export function keyDateMoveOf({ keyDate, date, to }: PostponeTerms): KeyDateMove {
  return { keyDate: keyDate ?? 'effective', from: toDay(date), to: toDay(to) };
}

export const postpone: DecisionKind<PostponeTerms> = {
  describe: ({ keyDate, date, to }) =>
    keyDate
      ? `to move the ${keyDate} date of an update from ${date} to ${to}`
      : `to move the update of ${date} to ${to}`,
  discretion: (definition) => (methodologyOf(definition).schedule.rebalancesDaily ? undefined : 'move a key date'),
  flag({ keyDate, date, to }) {
    // No level depends on these two.
    if (keyDate === 'announcement' || keyDate === 'pro-forma') return undefined;
    return { name: to < date ? 'brought forward' : 'postponed' };
  },
  // A pro-forma date counts, as it decides which published days have a pro-forma file.
  firstAffectedDay: ({ keyDate, date, to }) =>
    keyDate === 'announcement' ? Infinity : Math.min(toDay(date), toDay(to)),
  effect: {
    on: 'rules',
    apply: ({ keyDateMoves }, terms) => ({ keyDateMoves: [...keyDateMoves, keyDateMoveOf(terms)] }),
  },
};
