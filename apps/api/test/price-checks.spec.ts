import { TestClock } from '../../../libs/event-log/test/clock';
import { Committee } from './committee';
import { observations, TestPlatform, tracker } from './harness';

// Each test has series of its own.

let api: TestPlatform;
beforeAll(async () => {
  api = await TestPlatform.start({ clock: new TestClock('2024-09-20T18:00:00Z'), role: 'api' });
});
afterAll(() => api.stop());

const split = (id) => ({ 'events.csv': ['date,id,type,ratio', `2024-09-13,${id},split,4`] });

it('refuses a split on adjusted prices, whichever comes first, until it is insisted on', async () => {
  await api.import(observations('2024-09-12,A,25', '2024-09-13,A,25', '2024-09-12,B,25'));
  await api.expectRefusal(() => api.import(split('A')), '400 events.csv, line 2, column ratio: the split of A');
  await api.import(split('B'));
  const prices = observations('2024-09-13,B,25');
  await api.expectRefusal(() => api.import(prices), '400 prices.csv, line 2: the split of B');

  expect(await api.import(prices, { insist: true })).toMatchObject([{ added: 1, warningCount: 1 }]);
  expect(await api.import({ ...prices, ...split('B') })).toMatchObject([{ unchanged: 1 }, { unchanged: 1 }]);
});

it('warns of a move from the recorded price, and stores nothing of it if it is strict', async () => {
  await api.import(observations('2024-09-12,C,400'));
  const fall = observations('2024-09-13,C,100');
  const warning = 'prices.csv, line 2: C goes from 400 on 2024-09-12 to 100 on 2024-09-13: a fall of 75%';
  await api.expectRefusal(() => api.import(fall, { strict: true }), warning);
  const [{ warnings }] = await api.import(fall, { dryRun: true });
  expect(warnings).toEqual([`${warning} that no event explains`]);
  expect(await api.import({ ...fall, ...split('C') }, { strict: true })).toMatchObject([{ added: 1 }, { added: 1 }]);
});

it('knows a small price from a rate by the definition that reads it', async () => {
  const book = { ...observations('2024-09-12,D,4', '2024-09-13,D,1'), 'd.json': tracker('TD', 'D') };
  expect((await api.load(book)).files).toMatchObject([{ warningCount: 1 }]);
  const [{ warnings }] = await api.import(observations('2024-09-16,D,4', '2024-09-13,RATE,1', '2024-09-16,RATE,4'));
  expect(warnings).toEqual([expect.stringContaining('D goes from 1 on 2024-09-13 to 4')]);
});

it('tells the committee of an outlier that a restatement would let into a live level', async () => {
  const committee = await Committee.of(api);
  await api.load({ ...observations('2024-09-12,E,100', '2024-09-13,E,101'), 'e.json': tracker('TE', 'E') });
  await committee.enact('TE', { kind: 'launch', date: '2024-09-13' });
  await api.publish({ indexes: ['TE'] });
  await api.import(observations('2024-09-13,E,10100'), { reason: 'In pence' });

  expect((await api.get('proposals/TE-2')).impact.warnings).toEqual([
    'The live level of 2024-09-13 would rest on an outlier that no operator has confirmed: E on 2024-09-13, from 100 to 10100.',
  ]);
  await api.import(observations('2024-09-13,E,102'), { reason: 'In pounds' });
  expect((await api.get('proposals/TE-2')).impact.warnings).toBeUndefined();
});
