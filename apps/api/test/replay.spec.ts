import { TestClock } from '../../../libs/event-log/test/clock';
import { Committee } from './committee';
import { observations, TestPlatform, tracker } from './harness';

let api: TestPlatform, start, first, second, restated, override;

/** Two shares of equal price, so every figure below can be worked by hand. */
const basket = tracker('PW', '', { methodology: 'price-weighted', decimals: 4, parameters: { members: ['X', 'Y'] } });
const prices = ['12', '13', '16'].flatMap((day) => [`2024-09-${day},X,50`, `2024-09-${day},Y,50`]);

beforeAll(async () => {
  api = await TestPlatform.start({ clock: new TestClock('2024-09-17T12:00:00Z') });
  const committee = await Committee.of(api);
  await api.load({ ...observations(...prices), 'pw.json': basket });
  await api.publish();
  start = await api.head();
  await api.import(observations('2024-09-16,X,52'), { reason: 'First notice' });
  await api.import(observations('2024-09-16,Y,49.5'), { reason: 'Second notice' });
  [first, second] = (await api.list('events', { type: 'FileImported' })).slice(-2).map(({ position }) => position);
  await committee.decide('PW-1');
  restated = await api.head();
  override = await committee.enact('PW', { kind: 'level', date: '2024-09-16', value: '101' });
});
afterAll(() => api.stop());

it('splits a difference among the corrections and decisions behind it', async () => {
  const rows = await api.list('differences', { ticker: 'PW', since: start });
  const whole = { date: '2024-09-16', before: '100.0000', after: '101.0000', changeBp: '100.0000' };
  expect(rows.filter(({ id }) => !id)).toMatchObject([
    { ...whole, causeBp: '200.0000', position: first, cause: expect.stringContaining('First notice') },
    { ...whole, causeBp: '-50.0000', position: second },
    { ...whole, causeBp: '-50.0000', cause: expect.stringContaining(override) },
  ]);
  // X weighs 50/100, then 52/102, then 52/101.5.
  expect(rows.filter(({ id }) => id === 'X')).toMatchObject([
    { changeBp: '123.1527', causeBp: '98.0392', position: first },
    { changeBp: '123.1527', causeBp: '25.1135', position: second },
  ]);
});

it('shows nothing for corrections that the committee has not taken in, and refuses moments out of order', async () => {
  expect(await api.list('differences', { ticker: 'PW', since: start, knownAt: second })).toEqual([]);
  await expect(api.list('differences', { ticker: 'PW', since: restated, knownAt: start })).rejects.toThrow(
    /later than/,
  );
});

it('lists the levels that used each version of an input', async () => {
  expect(await api.list('uses', { series: 'X', date: '2024-09-16', knownAt: restated })).toMatchObject([
    { level: '100.0000', value: '50', how: 'read', replacedAt: expect.any(Number) },
    { level: '101.5000', value: '52', how: 'read', inputPosition: first },
  ]);
  const earlier = await api.list('uses', { series: 'X', date: '2024-09-13', knownAt: start });
  expect(earlier.map(({ date }) => date)).toEqual(['2024-09-13', '2024-09-16']);
  expect(await api.list('uses', { event: second, knownAt: second })).toEqual([]);
  expect(await api.list('uses', { event: second, knownAt: restated })).toMatchObject([{ level: '101.5000' }]);
  await expect(api.list('uses', { series: 'X', date: '2024-09-14' })).rejects.toThrow(/no value/);
});

it('filters the trail by the dates of recording', async () => {
  const all = await api.list('events');
  expect(await api.list('events', { from: '2024-09-17', to: '2024-09-17' })).toEqual(all);
  expect(await api.list('events', { to: '2024-09-16' })).toEqual([]);
  expect(await api.list('events', { from: '2024-09-18' })).toEqual([]);
});
