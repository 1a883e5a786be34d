import { levelNotices } from '../notices/level-notices';
import { messageAbout } from './message';

it('lists 50 items, and counts the rest', () => {
  const levels = Array.from({ length: 1000 }, (_, at) => ({ index: `I${at + 1}`, isStopped: true, holds: [] }));
  const { subject, text, data } = messageAbout(
    { id: 'msg_1', time: '2024-09-17T12:00:00.000Z', topic: 'levels' },
    levelNotices(levels, []),
    'owner',
    'https://example.test/console/',
  );
  expect(subject).toBe('Plumbline: 1,000 warnings of held, stopped or overdue levels');
  expect(text).toContain('I50: the next level is stopped.\n\nAnd 950 more.');
  expect(text).toContain('https://example.test/console/');
  expect([data.count, data.items.length]).toEqual([1000, 50]);
});
