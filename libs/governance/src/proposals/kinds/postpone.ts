import { isoDate, monthEnd, toDay, yearOf } from '@plumbline/calendar';
import { keyDatesIn } from '@plumbline/engine';
import { methodologyOf } from '@plumbline/methodologies';
import { invalid } from '@plumbline/refusal';
import { requireIndexDay } from './checks';
import { type RequestedKind, TO_LAST_CLOSE } from './proposal-kind';

export const postpone: RequestedKind<'postpone'> = {
  parse: ({ date, to }) => ({ kind: 'postpone', date, to }),
  validate({ date, to }, { resolved }) {
    const day = toDay(date);
    const { context } = resolved.on(day);
    if (methodologyOf(context.definition).schedule.rebalancesDaily)
      throw invalid('this index rebalances daily; a disruption or a delay holds a day back');
    const updates = [-1, 0, 1].flatMap((years) => keyDatesIn(context, yearOf(day) + years));
    const at = updates.findIndex(({ effective }) => effective === day);
    if (at < 0 || date === context.definition.baseDate)
      throw invalid(`no update is due to take effect on ${date}; \`plumbline key-dates\` lists them`);
    if (to <= date) throw invalid(`a rebalance can only be moved to a later date than ${date}`);
    requireIndexDay(resolved, to);
    const limit = updates[at + 1]?.reference ?? monthEnd(day, 11);
    if (toDay(to) >= limit) throw invalid(`it must take effect before the next reference date, ${isoDate(limit)}`);
  },
  preview: TO_LAST_CLOSE,
  announce: () => [],
  supersedes: ({ date }, earlier) =>
    earlier.kind === 'postpone' ? earlier.to === date : earlier.kind === 'rebalance' && earlier.date === date,
};
