import { toDay } from '@plumbline/calendar';
import { counted, invalid } from '@plumbline/refusal';
import { type RequestedKind, TO_LAST_CLOSE } from './proposal-kind';

export const cease: RequestedKind<'cease'> = {
  parse: ({ date }) => ({ kind: 'cease', date }),
  validate({ date }, { governance: { index, lastPublished = '' } }) {
    if (date < lastPublished)
      throw invalid(`${index} is published to ${lastPublished}, and cannot cease before that: users need notice`);
  },
  preview: TO_LAST_CLOSE,
  announce({ date }, { today }) {
    const notice = toDay(date) - today;
    return [
      notice > 0
        ? `This gives ${counted(notice, 'day')} of notice.`
        : 'That date has come, so this gives no advance notice.',
    ];
  },
  supersedes: (_, earlier) => earlier.kind === 'cease',
};
