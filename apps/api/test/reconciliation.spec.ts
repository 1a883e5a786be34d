import { TestClock } from '../../../libs/event-log/test/clock';
import { Committee } from './committee';
import { formOf, observations, TestPlatform, tracker } from './harness';

let api: TestPlatform;
beforeAll(async () => {
  api = await TestPlatform.start({ clock: new TestClock('2024-09-20T18:00:00Z'), role: 'api' });
});
afterAll(() => api.stop());

function reconcile(ticker, levels, query = {}, weights?, as = api) {
  const body = formOf({ 'agent.csv': levels });
  if (weights) body.append('weights', new Blob([weights.join('\n')]), 'holdings.csv');
  return as.send('POST', `levels/${ticker}/reconciliations?${new URLSearchParams(query)}`, { body });
}

describe('an average of two stocks', () => {
  // The divisor is 2, and 1.5 after the split. B has no price on the 11th.
  beforeAll(async () => {
    await api.load({
      ...observations(
        ...['09,A,100', '09,B,100', '10,A,100', '10,B,100', '11,A,100', '12,A,100', '12,B,100'].map(
          (row) => `2024-09-${row}`,
        ),
        ...['13,A,50', '13,B,103', '16,A,50', '16,B,106', '17,A,50', '17,B,100'].map((row) => `2024-09-${row}`),
      ),
      'events.csv': ['date,id,type,ratio', '2024-09-13,A,split,2'],
      'pw.json': {
        ...tracker('PW', ''),
        methodology: 'price-weighted',
        baseDate: '2024-09-09',
        parameters: { members: ['A', 'B'] },
      },
    });
    await api.publish({ indexes: ['PW'] });
  });
  const agent = [
    'Date,Close',
    ...['09,100', '11,101', '12,100', '13,76.5', '16,78', '17,75', '18,75'].map((row) => `2024-09-${row}`),
  ];

  it('has each break explained by what happened on its first day', async () => {
    const head = await api.head();
    expect(await reconcile('PW', agent)).toMatchObject({
      counts: { compared: 6, breaks: 4 },
      breaks: [{ date: '2024-09-11', ours: '100.00', theirs: '101', differenceBp: '-99.0099' }, {}, {}, {}],
      episodes: [
        { kind: 'one-day', from: '2024-09-11', causes: [expect.stringMatching(/^carried: .*B/)] },
        {
          kind: 'lasting',
          from: '2024-09-13',
          days: 3,
          causes: ['corporate event: A on 2024-09-13, split into 2 for 1'],
        },
      ],
      onlyOurs: ['2024-09-10'],
      onlyTheirs: ['2024-09-18'],
    });
    expect(await api.head()).toBe(head);
  });

  it('has its weights compared', async () => {
    const { weights } = await reconcile('PW', agent, { date: '2024-09-12' }, [
      'id,weight',
      'A,0.5',
      'B,0.49',
      'C,0.01',
    ]);
    expect(weights.breaks).toMatchObject([
      { id: 'B', differenceBp: '100.0000' },
      { id: 'C', missingFrom: 'ours' },
    ]);
  });

  it('is not found to agree with a file that it shares no day with, or that is of other series', async () => {
    await expect(reconcile('PW', ['Date,Close', '2023-09-11,100'])).rejects.toThrow('nothing is compared');
    const others = ['date,series,value', '2024-09-09,X,100', '2024-09-09,Y,99'];
    await expect(reconcile('PW', others)).rejects.toThrow('name one of its own with --series, such as X and Y');
    expect((await reconcile('PW', others, { series: 'Y' })).breaks).toMatchObject([{ theirs: '99' }]);
  });

  it('has the outcome recorded by an operator, and not by an auditor', async () => {
    const auditor = await api.user('auditor', ['auditor']);
    await api.expectRefusal(() => reconcile('PW', agent, { record: true }, undefined, auditor), '403');
    const outcome = await reconcile('PW', agent, { record: true, toleranceBp: 100 });
    expect(outcome.counts.breaks).toBe(3);
    expect(await auditor.list('reconciliations', { index: 'PW' })).toMatchObject([{ ...outcome, actor: 'owner' }]);
  });
});

it("holds a live day until the agent's level has come, and then while it breaks", async () => {
  const governance = { reconciliation: { series: { TR: 'AGENT' }, toleranceBp: 2 } };
  await api.load({
    ...observations('2024-09-12,U,100', '2024-09-13,U,101'),
    'tr.json': tracker('TR', 'U', { governance }),
  });
  await (await Committee.of(api)).enact('TR', { kind: 'launch', date: '2024-09-13' });
  const publish = async () => (await api.publish({ indexes: ['TR'] }))[0];

  expect(await publish()).toMatchObject({
    to: '2024-09-12',
    reason: expect.stringContaining('import AGENT for 2024-09-13'),
  });
  await api.import(observations('2024-09-13,AGENT,101.02', '2024-09-16,U,102', '2024-09-16,AGENT,100'));
  expect(await publish()).toMatchObject({
    to: '2024-09-13',
    reason: expect.stringContaining('a break of 200.00 bp in TR on 2024-09-16, 102.00 against 100 in AGENT'),
  });
  await api.post('indexes/TR/confirmations', {
    date: '2024-09-16',
    series: 'TR',
    value: '102',
    reason: 'The agent erred',
  });
  await publish();
  expect((await api.list('levels', { ticker: 'TR' })).map(({ flags }) => flags)).toEqual([[], [], ['confirmed']]);
});

it('refuses a definition that would reconcile a ticker which it lacks', async () => {
  const definition = tracker('TS', 'U', { governance: { reconciliation: { series: { TX: 'AGENT' } } } });
  await api.expectRefusal(() => api.load({ 'ts.json': definition }), "is not one of this index's tickers");
});
