import type { AnnouncementView } from '@plumbline/governance';
import { listed } from '@plumbline/refusal';
import type { Notice } from './notice';

/** After a longer silence it is history, and one that a server always refuses must not block the rest for ever. */
const SENT_FOR_MS = 7 * 86_400_000;
const LONGEST_TEXT = 4000;

export function announcementNotices(announcements: readonly AnnouncementView[], now: Date): Notice[] {
  return announcements
    .filter(({ time }) => now.getTime() - Date.parse(time) < SENT_FOR_MS)
    .map(({ id, index, time, position, supersedes, text: whole }): Notice => {
      const isShortened = whole.length > LONGEST_TEXT;
      const text = isShortened ? `${whole.slice(0, LONGEST_TEXT).replace(/[\uD800-\uDBFF]$/, '')}…` : whole;
      return {
        topic: 'announcements',
        key: `announcement ${id}`,
        position,
        sentence: `${id}${supersedes.length > 0 ? `, which supersedes ${listed(supersedes)}` : ''}: ${text}`,
        item: { announcement: id, index, time, text, isShortened, supersedes },
        isFor: ({ roles, indexes = [] }) => roles.includes('subscriber') && indexes.includes(index),
      };
    });
}
