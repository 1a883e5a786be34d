import { verifyExtract } from '@plumbline/extracts';
import { bondBook, equityBook } from '@plumbline/simulator';
import { TestClock } from '../../../libs/event-log/test/clock';
import { Committee } from './committee';
import { TestPlatform } from './harness';

// The tests run in order, on one platform. IIBBLP's June dates are 17 May, and 12, 14 and 21 June.

// Prices cannot be imported ahead of their day, so the clock goes back once they are in.
const AFTER_LAST_PRICE = '2024-06-28T18:00:00Z';
const clock = new TestClock(AFTER_LAST_PRICE);
const days = { seed: 5, baseDate: '2024-04-30', lastDate: '2024-06-28' };
let api, committee;
beforeAll(async () => {
  api = await TestPlatform.start({ clock });
  committee = await Committee.of(api);
  await api.load(Object.fromEntries(equityBook({ ...days, stocks: 30 })));
  clock.set('2024-05-21T08:00:00Z');
  await committee.enact('IIBBLP', { kind: 'launch', date: '2024-06-17' });
  await api.publish({ to: '2024-05-21' });
});
afterAll(() => api.stop());

const move = (date, to, index = 'IIBBLP') => committee.enact(index, { kind: 'postpone', date, to });
const announce = (id) => api.post(`proposals/${id}/announcements`, {});
const latest = async () => (await api.list('indexes/IIBBLP/rebalances')).at(-1);
async function announcementsOwed() {
  const { due, overdue } = await api.get('indexes/IIBBLP');
  return { due, overdue: overdue.filter((phrase) => phrase.startsWith('the announcement')) };
}
async function proFormaOn(date) {
  const { version, files } = await api.get(`indexes/IIBBLP/files/${date}`);
  return [version, files.some(({ name }) => name.endsWith('_PRO.SDC'))];
}

it('selects anew when the reference date is moved among published days, and asks for a new vote', async () => {
  await committee.decide('IIBBLP-2');
  const [before, announced] = [await latest(), await announce('IIBBLP-2')];
  const id = await move('2024-05-17', '2024-05-14');
  expect(await latest()).toMatchObject({ reference: '2024-05-14', date: '2024-06-21', status: 'pro-forma' });
  expect((await latest()).targets).not.toEqual(before.targets);
  expect(await committee.open()).toEqual(['IIBBLP-4 rebalance']);
  await expect(api.post('proposals/IIBBLP-2/announcements', { note: 'Again' })).rejects.toThrow('no longer stands');
  expect(await announce(id)).toMatchObject({
    supersedes: [announced.id],
    text: expect.stringContaining('to move the reference date of an update from 2024-05-17 to 2024-05-14'),
  });
});

it('prompts the announcement through its date, shows it as overdue after, and follows a move of that date', async () => {
  const phrase = expect.stringContaining('due 2024-06-12: once the committee has approved IIBBLP-4');
  clock.set('2024-06-12T23:00:00Z');
  expect(await announcementsOwed()).toEqual({ due: [phrase], overdue: [] });
  clock.set('2024-06-13T08:00:00Z');
  expect(await announcementsOwed()).toEqual({ due: [], overdue: [phrase] });
  await committee.decide('IIBBLP-4');
  await move('2024-06-12', '2024-06-13');
  expect(await announcementsOwed()).toEqual({
    due: [expect.stringContaining('due 2024-06-13: run `plumbline announce IIBBLP-4`')],
    overdue: [],
  });
});

it('reissues a published day that loses its pro-forma file, and no other', async () => {
  await announce('IIBBLP-4');
  expect(await announcementsOwed()).toEqual({ due: [], overdue: [] });
  await api.publish({ to: '2024-06-17' });
  expect(await proFormaOn('2024-06-14')).toEqual([1, true]);
  await move('2024-06-14', '2024-06-17');
  expect([await proFormaOn('2024-06-14'), await proFormaOn('2024-06-17')]).toEqual([
    [2, false],
    [1, true],
  ]);
});

it('keeps an approval when the effective date comes forward, and announces the new date', async () => {
  await move('2024-06-21', '2024-06-19');
  expect(await committee.open()).toEqual([]);
  expect((await api.post('proposals/IIBBLP-4/announcements', { note: 'Moved' })).text).toContain(
    'Its effective date has since been moved to 2024-06-19.',
  );
  expect(await announcementsOwed()).toEqual({ due: [], overdue: [] });
  await api.publish();
  const dates = { reference: '2024-05-14', announcement: '2024-06-13', proForma: '2024-06-17' };
  expect(await latest()).toMatchObject({ ...dates, date: '2024-06-19', status: 'effective' });
  expect((await api.list('indexes/IIBBLP/key-dates', { year: 2024 }))[1]).toEqual({
    kind: 'rebalance',
    ...dates,
    effective: '2024-06-19',
  });
  expect([await proFormaOn('2024-06-19'), await proFormaOn('2024-06-20')]).toEqual([
    [1, true],
    [1, false],
  ]);
});

it('restates a bond family from a backdated earlier effective date, as its preview showed', async () => {
  clock.set(AFTER_LAST_PRICE);
  await api.load(Object.fromEntries(bondBook({ ...days, bonds: 40 })));
  await api.publish({ indexes: ['BSCB'], to: '2024-06-05' });
  const request = { kind: 'postpone', date: '2024-05-31', to: '2024-05-28', reason: 'A closure' };
  const { firstChange, levels } = await api.post('indexes/BSCB/previews', request);
  expect(firstChange).toBe('2024-05-29');
  await move('2024-05-31', '2024-05-28', 'BSCB');
  const [{ ticker, date, after }] = levels;
  expect(await api.levels({ ticker, from: date, to: date })).toEqual([`${ticker} ${date} ${after}`]);
  await move('2024-05-15', '2024-05-20', 'BSCB');
  expect((await api.list('indexes/BSCB/rebalances')).at(-1)).toMatchObject({
    reference: '2024-05-20',
    date: '2024-05-28',
  });
});

it('verifies the log, and an extract of each index', async () => {
  expect((await api.verify()).failure).toBeUndefined();
  for (const index of ['IIBBLP', 'BSCB']) {
    const file = await api.download(`indexes/${index}/extract`, { from: '2024-05-10', to: '2024-06-28' });
    expect((await verifyExtract(file)).failure).toBeUndefined();
  }
});
