import { EventStore } from '@plumbline/event-log';
import { verifyExtract } from '@plumbline/extracts';
import { IndexDefined, streamOf } from '@plumbline/indexes';
import { NEWEST_REVISION } from '@plumbline/methodologies';
import { bondBook, equityBook, volatilityBook } from '@plumbline/simulator';
import { filesOf, rowsOf, withOtherUnit, withRename, withSplit } from '../../../libs/engine/test/book-changes';
import { Committee } from './committee';
import { backtested, observations, TestPlatform, tracker } from './harness';

let api;
beforeEach(async () => (api = await TestPlatform.start()));
afterEach(() => api.stop());

const span = { seed: 5, baseDate: '2024-07-31', lastDate: '2024-09-30' };
const inBook = (book) =>
  Object.fromEntries(Object.entries(filesOf(book)).map(([name, file]) => [name.replace('indexes/', ''), file]));

it('publishes in steps what a back-test gives, across renames, splits and changes of unit', async () => {
  let book = rowsOf(
    new Map([...volatilityBook(span), ...equityBook({ ...span, stocks: 25 }), ...bondBook({ ...span, bonds: 40 })]),
  );
  Object.assign(book['indexes/IIBBLP.json'].parameters, { lookbackMonths: 6, maxWeight: 0.3 });
  book = withSplit(withOtherUnit(book, 'QQQ', '2024-08-07'), 'NDXNQER', '2024-08-12', 2);
  const bonds = book['bonds.csv']
    .filter(({ date, maturity }) => date < '2024-07-15' && maturity > '2026')
    .map(({ id }) => id);
  const renamed = ['NDXNQER', 'SPTR', 'UK001', 'UK002', 'UK003', 'UK004', ...new Set(bonds.slice(0, 4))];
  for (const [at, id] of renamed.entries())
    book = withRename(book, id, ['2024-08-13', '2024-08-20'][at % 2], `A~${id}`);

  await api.load(inBook(book));
  for (const to of ['2024-08-06', '2024-08-09', '2024-08-12', '2024-08-13', '2024-08-19', '2024-09-02', span.lastDate])
    expect((await api.publish({ to })).filter(({ reason }) => reason)).toEqual([]);
  expect((await api.levels()).sort()).toEqual(await backtested(inBook(book)));
  expect((await api.list('levels/NXQR40/2024-08-13/weights')).map(({ id }) => id)).toEqual(['A~NDXNQER', 'CASH']);
  expect((await api.verify()).failure).toBeUndefined();
  for (const index of ['NXQR40', 'IIBBLP', 'BSCB']) {
    const extract = await api.download(`indexes/${index}/extract`, { from: '2024-08-19', to: '2024-08-21' });
    expect((await verifyExtract(extract, {})).failure).toBeUndefined();
  }
});

it("opens a restatement for a late split of an index's underlying, and for no other security's", async () => {
  const committee = await Committee.of(api);
  await api.load({
    'A.json': tracker('A', 'X'),
    ...observations('2024-09-12,X,100', '2024-09-13,X,51', '2024-09-12,Y,9'),
  });
  await api.publish();
  await api.import({ 'events.csv': ['date,id,type,ratio', '2024-09-13,Y,split,2'] });
  expect(await committee.open()).toEqual([]);
  await api.import({ 'events.csv': ['date,id,type,ratio', '2024-09-13,X,split,2'] });
  expect(await committee.open()).toEqual(['A-1 restatement']);
  await committee.decide('A-1');
  expect(await api.levels()).toEqual(['A 2024-09-12 100.00', 'A 2024-09-13 102.00']);
});

it('says that an index of a later revision needs a newer release, and goes on with the others', async () => {
  await api.load({ 'A.json': tracker('A', 'X'), ...observations('2024-09-12,X,100') });
  const { definition } = await api.get('indexes/A');
  expect(definition.revision).toBe(NEWEST_REVISION);
  const later = IndexDefined.of({ definition: { ...definition, id: 'B', revision: NEWEST_REVISION + 1 }, version: 1 });
  await api.platform.app
    .get(EventStore)
    .append(streamOf('B'), 0, [later], { actor: 'owner', cause: { command: 'define', id: 'later' } });
  expect(await api.publish()).toMatchObject([
    { index: 'A', status: 'published' },
    { index: 'B', status: 'stopped', reason: expect.stringContaining('a newer release is needed') },
  ]);
});
