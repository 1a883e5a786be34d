import { isoDate, toDay } from '@plumbline/calendar';
import { define, rulesOf } from '../../../engine/test/market';
import { isLevelOverdue, signedOffThrough } from './timetable';

it.each([
  ['2025-03-07T23:29:59Z', '2025-03-06'],
  ['2025-03-07T23:30:00Z', '2025-03-07'],
  ['2025-03-08T04:00:00Z', '2025-03-07'],
  // The clocks went forward on the ninth.
  ['2025-03-10T22:29:00Z', '2025-03-09'],
  ['2025-03-10T22:30:00Z', '2025-03-10'],
])('at %s, has signed off 18:30 in New York up to %s', (now, date) => {
  const signOff = { at: '18:30', zone: 'America/New_York', time: '2025-03-06T12:00:00Z' };
  expect(isoDate(signedOffThrough(signOff, new Date(now)))).toBe(date);
  expect(signedOffThrough(signOff, new Date('2025-03-06T23:00:00Z'))).toBe(-Infinity);
});

describe('the level of Friday 13 September 2024', () => {
  const FRIDAY = toDay('2024-09-13');
  const definition = define('decrement', { parent: 'A', rate: 0, daysInYear: 360 });
  const launch = { kind: 'launch', date: '2024-09-13' } as const;
  const delay = (until, date = '2024-09-13') => ({ kind: 'delay', date, until, owner: 'owner' }) as const;
  const isOverdue = (decisions, now, signedOff?) =>
    isLevelOverdue(rulesOf(definition, ...decisions), FRIDAY, new Date(now), signedOff);

  it('is overdue, if it is live, once Monday has passed', () => {
    expect(isOverdue([launch], '2024-09-16T23:59:59Z')).toBe(false);
    expect(isOverdue([launch], '2024-09-17T00:00:00Z')).toBe(true);
  });

  it('is never overdue as a back-tested level', () => {
    expect(isOverdue([], '2030-01-01T00:00:00Z')).toBe(false);
    expect(isOverdue([{ ...launch, date: '2024-09-16' }], '2030-01-01T00:00:00Z')).toBe(false);
  });

  it('is overdue as soon as a sign-off reaches it', () => {
    expect(isOverdue([], '2024-09-13T16:00:00Z', FRIDAY - 1)).toBe(false);
    expect(isOverdue([], '2024-09-13T16:00:00Z', FRIDAY)).toBe(true);
  });

  it.each([
    ['2024-09-20', '2024-09-19T23:59:59Z', '2024-09-20T00:00:00Z'],
    ['2024-09-20T10:00:00+01:00', '2024-09-20T08:59:59Z', '2024-09-20T09:00:00Z'],
  ])('is overdue at the end of a delay until %s, and not before, whatever is signed off', (until, before, at) => {
    expect([before, at].map((now) => isOverdue([launch, delay(until)], now, FRIDAY))).toEqual([false, true]);
  });

  it('is not excused by a delay of a later day', () => {
    expect(isOverdue([launch, delay('2024-09-30', '2024-09-16')], '2024-09-17T00:00:00Z')).toBe(true);
  });
});
