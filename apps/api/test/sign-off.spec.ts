import { Committee } from './committee';
import { unzip } from './archives';
import { observations, TestPlatform, tracker } from './harness';

let api: TestPlatform, committee: Committee;
beforeAll(async () => {
  api = await TestPlatform.start();
  committee = await Committee.of(api);
});
afterAll(() => api.stop());

const [THURSDAY, FRIDAY, MONDAY] = ['2024-09-12', '2024-09-13', '2024-09-16'];
const record = (...rows) => api.import(observations(...rows), { reason: 'The vendor' });
const dryRun = (...indexes) => api.post('publications', { indexes, dryRun: true });
const confirm = (index, more = {}, as = api) =>
  as.post(`indexes/${index}/confirmations`, { date: FRIDAY, reason: 'Two sources agree', ...more });

/** A live average of the series IDA and IDB, which start at 60 and 40, so that its level is their sum. */
async function launched(id, changes = {}) {
  const parameters = { members: [`${id}A`, `${id}B`] };
  await api.load({
    ...observations(`${THURSDAY},${id}A,60`, `${THURSDAY},${id}B,40`),
    'p.json': tracker(id, '', { methodology: 'price-weighted', parameters, ...changes }),
  });
  await committee.enact(id, { kind: 'launch', date: THURSDAY });
  await api.publish({ indexes: [id] });
}

it('shows what is to be signed, and signs it only while it stays so', async () => {
  await launched('S');
  await api.load({ ...observations(`${THURSDAY},OTHER,1`), 'c.json': tracker('SC', 'S') });
  await record(`${FRIDAY},SA,54`, `${FRIDAY},SB,41`);
  const first = await dryRun('S', 'SC');
  expect(first.position).toBe(await api.head());
  expect(first.levels).toMatchObject([
    {
      ...{ date: FRIDAY, ticker: 'S', level: '95.00', change: '-0.050000', status: 'live', flags: [] },
      contributors: [
        { id: 'SA', contribution: '-0.060000' },
        { id: 'SB', contribution: '0.010000' },
      ],
    },
    { date: THURSDAY, ticker: 'SC', level: '100.00', status: 'back-tested' },
    { date: FRIDAY, ticker: 'SC', level: '95.00', contributors: [{ id: 'S', contribution: '-0.050000' }] },
  ]);

  const sign = (seen) => api.publish({ indexes: ['S', 'SC'], seen });
  await record(`${FRIDAY},SA,55`);
  await api.expectRefusal(() => sign(first.position), 'S for 2024-09-13 was 95.00 (live), and is now 96.00 (live)');
  const second = await dryRun('S', 'SC');
  await record(`${MONDAY},SA,55`, `${MONDAY},SB,42`);
  await api.expectRefusal(() => sign(second.position), 'S for 2024-09-16, 97.00 (live), was not shown');
  await api.expectRefusal(() => sign(1_000_000), 'nobody can have seen position 1000000');

  const third = await dryRun('S', 'SC');
  await record(`${FRIDAY},OTHER,2`);
  expect(await sign(third.position)).toMatchObject([
    { status: 'published', days: 2 },
    { status: 'published', days: 3 },
  ]);
});

it('confirms what was seen, and keeps the flag and the record of it through a restatement', async () => {
  await launched('C');
  await record(`${FRIDAY},CA,30`, `${FRIDAY},CB,40`);
  const { position } = await dryRun('C');
  await record(`${FRIDAY},CB,4`);
  await api.expectRefusal(() => confirm('C', { seen: position }), '"move: CB on 2024-09-13, from 40 to 4"');
  expect((await confirm('C', { series: 'CA', value: '30' })).concerns).toEqual([
    'move: CA on 2024-09-13, from 60 to 30',
  ]);
  expect(await api.publish({ indexes: ['C'] })).toMatchObject([{ status: 'waiting', days: 0 }]);

  await record(`${FRIDAY},CB,41`);
  await api.publish({ indexes: ['C'] });
  await record(`${FRIDAY},CB,42`);
  await committee.decide((await api.list('proposals', { index: 'C', open: true }))[0].id);
  expect(await api.list('levels', { ticker: 'C' })).toMatchObject([
    { flags: [] },
    { level: '72.00', flags: ['confirmed', 'restated'] },
  ]);
  expect((await api.get(`levels/C/${FRIDAY}/explanation`)).flags).toMatchObject([{ name: 'confirmed' }]);
  expect((await api.get('indexes/C/timeline')).marks.filter(({ kind }) => kind === 'confirmation')).toMatchObject([
    { date: FRIDAY, text: 'Confirmed move: CA on 2024-09-13, from 60 to 30. Two sources agree' },
  ]);
  const files = await unzip(await api.download('indexes/C/extract', { from: THURSDAY, to: FRIDAY }));
  expect(String(files.get('8-1-c-judgement.csv'))).toContain(
    ',confirmation,2024-09-13,"move: CA on 2024-09-13, from 60 to 30",Two sources agree,owner',
  );
  expect((await api.verify()).failure).toBeUndefined();
});

it('needs a second operator under fourEyes', async () => {
  await launched('F', { governance: { fourEyes: true } });
  await record(`${FRIDAY},FA,30`, `${FRIDAY},FB,40`);
  const { position, indexes } = await dryRun('F');
  expect(indexes[0].reason).toContain('whoever imported it cannot confirm');
  await api.expectRefusal(() => confirm('F'), /^403 F has fourEyes.*another operator must confirm/);
  await confirm('F', { seen: position }, await api.user('colleague', ['operator']));
  expect(await api.publish({ indexes: ['F'] })).toMatchObject([{ status: 'published' }]);
});

it('notices a stale price when each day is published on its own', async () => {
  await launched('T', { governance: { tolerances: { staleCloses: 3 } } });
  const outcomes = [];
  for (const [date, price] of [
    [FRIDAY, 61],
    [MONDAY, 62],
    ['2024-09-17', 62],
    ['2024-09-18', 62],
  ]) {
    await record(`${date},TA,${price}`, `${date},TB,40`);
    outcomes.push(...(await api.publish({ indexes: ['T'] })));
  }
  expect(outcomes.map(({ days }) => days)).toEqual([1, 1, 1, 0]);
  expect(outcomes[3].reason).toContain('a stale price, TA at 62 since 2024-09-16');
});

it('goes on through a suspension, and prompts the committee until a price comes', async () => {
  await launched('U');
  await api.post('disruptions', { series: 'UA', kind: 'trading', date: FRIDAY, reason: 'Suspended' });
  await record(`${FRIDAY},UB,41`, `${MONDAY},UB,42`, '2024-09-17,UB,43');
  expect(await api.publish({ indexes: ['U'] })).toMatchObject([{ status: 'published', days: 3 }]);
  expect((await api.get('indexes/U')).due).toEqual([expect.stringMatching(/committee.* exclude UA .*2024-09-12$/)]);
  await record('2024-09-18,UA,59', '2024-09-18,UB,44');
  await api.publish({ indexes: ['U'] });
  expect((await api.get('indexes/U')).due).toEqual([]);
});
