import type { Day } from '@plumbline/calendar';
import type { KeyDates } from './index-changes';

/** In the order in which they fall. */
export const KEY_DATE_NAMES = ['reference', 'announcement', 'pro-forma', 'effective'] as const;
export type KeyDateName = (typeof KEY_DATE_NAMES)[number];

/** The committee's move of one key date. `from` is where the moves before it had left that date. */
export interface KeyDateMove {
  readonly keyDate: KeyDateName;
  readonly from: Day;
  readonly to: Day;
}

/** The day to which the committee has moved a scheduled key date, or that date itself. */
export function movedDay(moves: readonly KeyDateMove[], name: KeyDateName, scheduled: Day): Day {
  return moves.reduce((day, { keyDate, from, to }) => (keyDate === name && from === day ? to : day), scheduled);
}

export function movedKeyDates(moves: readonly KeyDateMove[], scheduled: KeyDates): KeyDates {
  const { kind, reference, announcement, proForma, effective } = scheduled;
  return {
    kind,
    reference: movedDay(moves, 'reference', reference),
    ...(announcement !== undefined && { announcement: movedDay(moves, 'announcement', announcement) }),
    ...(proForma !== undefined && { proForma: movedDay(moves, 'pro-forma', proForma) }),
    effective: movedDay(moves, 'effective', effective),
  };
}

export function keyDateOf(dates: KeyDates, name: KeyDateName): Day | undefined {
  return name === 'pro-forma' ? dates.proForma : dates[name];
}
