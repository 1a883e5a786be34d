import { MarketData } from '@plumbline/books';
import { toInstant } from '@plumbline/calendar';
import { sourcesOf } from '../../../books/test/files';
import { refuseFutureDates } from './future-dates';

async function check(now, lines, options = {}) {
  refuseFutureDates(await MarketData.read(sourcesOf({ 'a.csv': lines }), undefined, options), toInstant(now));
  return 'accepted';
}

it('takes a date from the moment that it begins at UTC+14', async () => {
  const lines = ['date,series,value', '2024-09-13,A,1', '2024-09-14,A,1'];
  await expect(check('2024-09-13T10:00:00Z', lines)).resolves.toBe('accepted');
  await expect(check('2024-09-13T09:59:59Z', lines)).rejects.toMatchObject({
    place: { file: expect.stringContaining('a.csv'), line: 3, column: 'date' },
    reason: 'A for 2024-09-14 is in the future: in no time zone is today later than 2024-09-13',
  });
});

it('takes a tick up to five minutes ahead of the clock, whatever its offset', async () => {
  const lines = ['time,series,value', '2024-09-13T08:05:00-04:00,A,1'];
  await expect(check('2024-09-13T12:00:00Z', lines)).resolves.toBe('accepted');
  await expect(check('2024-09-13T11:59:59Z', lines)).rejects.toMatchObject({ place: { line: 2, column: 'time' } });
});

it('names the first such line, counts the others, and lets a cancellation pass', async () => {
  const rows = ['2024-09-13,A,1,', '2042-09-12,A,,true', '2042-09-13,B,1,', '2042-09-13,A,1,false'];
  await expect(check('2024-09-13T12:00:00Z', ['date,series,value,cancelled', ...rows])).rejects.toMatchObject({
    place: { line: 4 },
    reason: expect.stringMatching(/^B for 2042-09-13 .* So is 1 more value$/),
  });
});

it("names a vendor's own column", async () => {
  await expect(
    check('2024-09-13T12:00:00Z', ['Trade Date,Close', '2024-09-12,1', '2042-09-13,2'], { series: 'A' }),
  ).rejects.toMatchObject({ place: { line: 3, column: 'Trade Date' } });
});
