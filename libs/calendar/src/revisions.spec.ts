import { createHash } from 'node:crypto';
import { Calendar, rulesAtRevision, WEEKDAYS_ONLY } from './calendar';
import { toDay } from './day';
import { BUILT_IN_CALENDARS } from './exchanges';

// Digests of every session from 2002 to 2060, taken from the release that made revision 1. Never change them.
const REVISION_1 = {
  XNYS: 'b715bf4e61b14ad8',
  XCME: 'f74b560efb0b3de9',
  XLON: '9aa621be89f3a37e',
  SIFMA: '5fb5c017801836ec',
};

it('keeps the built-in calendars of revision 1 as they were released', () => {
  const days = Array.from({ length: toDay('2061-01-01') - toDay('2002-01-01') }, (_, at) => toDay('2002-01-01') + at);
  const digests = [...BUILT_IN_CALENDARS].flatMap(([name, all]) => {
    const rules = rulesAtRevision(all, 1);
    if (!rules) return [];
    const calendar = new Calendar(name, rules);
    const sessions = days.map((day) => calendar.session(day)).join();
    return [[name, createHash('sha256').update(sessions).digest('hex').slice(0, 16)]];
  });
  expect(Object.fromEntries(digests)).toEqual(REVISION_1);
});

it('shows an exception, and a calendar, only from the revision that has it', () => {
  const rules = { ...WEEKDAYS_ONLY, since: 2, exceptions: [['2024-01-09', 'closed', 'A storm', 3]] } as const;
  const isOpen = (revision) => new Calendar('X', rulesAtRevision(rules, revision)).isOpen(toDay('2024-01-09'));
  expect([rulesAtRevision(rules, 1), isOpen(2), isOpen(3)]).toEqual([undefined, true, false]);
});
