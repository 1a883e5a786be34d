import fc from 'fast-check';
import { addMonths, FIRST_DAY, isoDate, LAST_DAY, monthEnd, parseDay, toDay } from './day';
import { isoInstant, parseInstant, parseTimeOfDay } from './instant';
import { instantAt } from './time-zone';
import { weekdayOf } from './weekdays';

it("agrees with JavaScript's own calendar", () => {
  fc.assert(
    fc.property(fc.integer({ min: FIRST_DAY, max: LAST_DAY }), (day) => {
      const date = new Date(day * 86_400_000);
      expect(isoDate(day)).toBe(date.toISOString().slice(0, 10));
      expect(parseDay(isoDate(day))).toBe(day);
      expect(weekdayOf(day) % 7).toBe(date.getUTCDay());
    }),
    { seed: 1, numRuns: 3000 },
  );
});

it.each(['2023-02-29', '1900-02-29', '2024-04-31', '2024-13-01', '2024-1-1', '01/02/2024', '0024-01-01', ''])(
  'refuses the date %j',
  (text) => {
    expect(parseDay(text)).toBeUndefined();
  },
);

it('moves by months', () => {
  expect(isoDate(addMonths(toDay('2024-03-31'), -1))).toBe('2024-02-29');
  expect(isoDate(addMonths(toDay('2024-11-15'), 14))).toBe('2026-01-15');
  expect(isoDate(monthEnd(toDay('2024-01-10'), -1))).toBe('2023-12-31');
});

it.each([
  ['2025-03-07T15:25:00-05:00', '2025-03-07T20:25:00Z'],
  ['2025-03-08 01:55+0530', '2025-03-07T20:25:00Z'],
  ['2025-03-07T20:25:10.120000000Z', '2025-03-07T20:25:10.12Z'],
  ['2025-03-07T20:25:00.000001Z', '2025-03-07T20:25:00.000001Z'],
])('reads the instant %s', (text, utc) => {
  expect(isoInstant(parseInstant(text))).toBe(utc);
});

it.each(['2025-03-07T15:25:00', '2025-03-07', '2025-03-07T24:00:00Z', '2025-03-07T10:00:00.0000001Z'])(
  'refuses the instant %s',
  (text) => {
    expect(parseInstant(text)).toBeUndefined();
  },
);

it('finds 15:25 in New York on both sides of a change of clocks, three days apart', () => {
  const [friday, monday] = [toDay('2025-03-07'), toDay('2025-03-10')];
  const at = (day) => isoInstant(instantAt(day, parseTimeOfDay('15:25'), 'America/New_York'));
  expect([at(friday), at(monday), monday - friday]).toEqual(['2025-03-07T20:25:00Z', '2025-03-10T19:25:00Z', 3]);
});
