import { bondBook, equityBook, volatilityBook } from '@plumbline/simulator';
import { Committee } from './committee';
import { observations, TestPlatform, tracker } from './harness';

let api: TestPlatform;
beforeEach(async () => (api = await TestPlatform.start()));
afterEach(() => api.stop());

const days = { seed: 5, baseDate: '2024-04-30', lastDate: '2024-06-28' };

async function filesOf(index, date, as = api) {
  return Object.fromEntries(
    (await as.get(`indexes/${index}/files/${date}`)).files.map(({ name, text }) => [name.slice(9), text]),
  );
}

function rowsOf(text) {
  const [header, ...lines] = text
    .slice(0, -1)
    .split('\n')
    .map((line) => line.split('\t'));
  expect(lines.pop()).toEqual(['LINE COUNT:', String(lines.length + 2)]);
  return lines.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at]])));
}

const sum = (rows, valueOf) => rows.reduce((total, row) => total + valueOf(row), 0);
const levelFrom = (rows) =>
  sum(rows, (row) => (row['INDEX SHARES'] * row['LOCAL PRICE'] * row['FX RATE']) / row['INDEX DIVISOR']);

it('gives the level from the close file alone, and the same from the adjusted close, on every day around a rebalance', async () => {
  const book = Object.fromEntries(equityBook({ ...days, stocks: 30 }));
  const [name, text] = Object.entries(book).find(([file]) => file.endsWith('IIBBLP.json'));
  const definition = Array.isArray(text) ? JSON.parse(text.join('\n')) : text;
  await api.load({
    ...book,
    [name]: { ...definition, parameters: { ...definition.parameters, rebalanceMonths: [6] } },
  });
  await api.publish();
  const [, { proForma, effective, targets }] = (await api.list('indexes/IIBBLP/rebalances')).filter(
    ({ kind }) => kind === 'rebalance',
  );
  for (const { date, level } of await api.list('levels', { ticker: 'IIBBLP', from: '2024-06-05' })) {
    const files = await filesOf('IIBBLP', date);
    const [close, adjusted] = ['CLS', 'ADJ'].map((kind) => rowsOf(files[`IIBBLP_${kind}.SDC`]));
    expect(Math.abs(levelFrom(close) - level)).toBeLessThanOrEqual(0.5 / 10 ** definition.decimals);
    expect(levelFrom(adjusted)).toBeCloseTo(levelFrom(close), 8);
    expect(rowsOf(files['IIBBLP.SDL'])[0]).toMatchObject({ 'INDEX VALUE': level, STATUS: 'back-tested' });
    expect([date, 'IIBBLP_PRO.SDC' in files]).toEqual([date, date >= proForma && date <= effective]);
    if (date !== effective) continue;
    expect(adjusted.map((row) => row.TICKER).sort()).toEqual(targets.map(({ id }) => id).sort());
    expect(adjusted.map((row) => row['INDEX SHARES'])).not.toEqual(close.map((row) => row['INDEX SHARES']));
  }
});

describe('two shares, one of which splits', () => {
  const ticks = (...rows) => ({ 'ticks.csv': ['time,series,value', ...rows] });
  beforeEach(async () => {
    await api.load({
      ...observations('2024-09-12,X,60', '2024-09-12,Y,40', '2024-09-13,X,80'),
      'events.csv': ['date,id,type,ratio', '2024-09-16,X,split,2'],
      'pw.json': tracker('PW', '', {
        name: '=Two shares',
        methodology: 'price-weighted',
        carryForwardDays: 5,
        parameters: { members: ['X', 'Y'] },
      }),
    });
    await api.publish();
  });

  it('adjusts the price and the divisor, lists the event, and flags a carried and an estimated price', async () => {
    const files = await filesOf('PW', '2024-09-13');
    expect(rowsOf(files['PW_CLS.SDC'])).toMatchObject([
      { 'INDEX NAME': "'=Two shares", 'LOCAL PRICE': '80', 'INDEX DIVISOR': '1', FLAGS: '' },
      { 'LOCAL PRICE': '40', FLAGS: 'carried' },
    ]);
    const [adjusted] = rowsOf(files['PW_ADJ.SDC']);
    expect([adjusted['EFFECTIVE DATE'], adjusted['LOCAL PRICE'], Number(adjusted['INDEX DIVISOR'])]).toEqual([
      '20240916',
      '40',
      80 / 120,
    ]);
    expect(rowsOf(files['PW.SDE'])).toMatchObject([
      { TICKER: 'X', 'ACTION TYPE': 'SPLIT', 'EFFECTIVE DATE': '20240916' },
    ]);

    await (await Committee.of(api)).enact('PW', { kind: 'estimate', series: 'Y', date: '2024-09-13', value: '41' });
    expect(rowsOf((await filesOf('PW', '2024-09-13'))['PW_V2_CLS.SDC'])[1]).toMatchObject({
      'LOCAL PRICE': '41',
      FLAGS: 'estimated',
    });
  });

  it('gives files and levels only by entitlement', async () => {
    const [entitled, other] = [
      await api.user('in', ['subscriber'], { indexes: ['PW'] }),
      await api.user('out', ['subscriber']),
    ];
    expect((await entitled.request('GET', '/v1/indexes/PW/files/2024-09-13/20240913_PW.SDL')).body).toContain('120.00');
    expect(await entitled.list('latest-levels')).toMatchObject([{ level: '120.00', previous: '100.00' }]);
    expect(await other.list('latest-levels')).toEqual([]);
    for (const path of ['indexes/PW/files/2024-09-13', 'indicative-levels/PW', 'indicative-levels/PW/stream'])
      await expect(other.get(path)).rejects.toThrow(/^403/);
    await expect(filesOf('PW', '2024-09-14')).rejects.toThrow(/^404/);
  });

  it('streams an indicative level for each new tick, and restates none', async () => {
    expect((await api.get('indicative-levels/PW')).indicative).toBeUndefined();
    const response = await fetch(`${api.url}/v1/indicative-levels/PW/stream`, {
      headers: { authorization: `Bearer ${api.token}` },
    });
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    const next = async () => JSON.parse(/^data: (.*)$/m.exec((await reader.read()).value)?.[1] ?? 'null') ?? next();

    await api.import(ticks('2024-09-16T09:00:00Z,X,42'));
    expect(await next()).toMatchObject({ date: '2024-09-16', level: '123.00', status: 'indicative' });
    await api.import(ticks('2024-09-16T09:00:00Z,X,44'), { reason: 'Corrected' });
    expect((await api.get('indicative-levels/PW')).indicative.level).toBe('123.00');
    await api.import(ticks('2024-09-16T09:01:00Z,Y,42'));
    expect(await next()).toMatchObject({ level: '129.00', time: expect.stringContaining('09:01') });
    await reader.cancel();
  });
});

it("gives a bond index's level as the sum of its file's market values, under the rulebook's names", async () => {
  await api.load(Object.fromEntries(bondBook({ ...days, bonds: 60 })));
  await api.publish();
  const [{ proForma }] = await api.list('indexes/BSCBQ/rebalances', { from: '2024-05-31', to: '2024-05-31' });
  for (const date of [proForma, '2024-05-31', '2024-06-12']) {
    const files = await filesOf('BSCB', date);
    const level = rowsOf(files['BSCBQ_VFI2EOD_01.txt'])[0]['INDEX VALUE'];
    expect([`BSCBQ ${date} ${level}`]).toEqual(await api.levels({ ticker: 'BSCBQ', from: date, to: date }));
    const value = sum(
      rowsOf(files['BSCBQ_WFI2EOD_01.txt']),
      (row) => (row['INDEX FACE'] * (Number(row['CLEAN PRICE']) + Number(row.ACCRUED))) / 100,
    );
    expect(value.toFixed(level.split('.')[1].length)).toBe(level);
    expect('BSCBQ_PROFI_01.txt' in files).toBe(date < '2024-06');
    expect(rowsOf(files['BSCB_II.CHR']).length).toBeGreaterThan(0);
  }
});

it('gives S&P 500 IQ an indicative level that is the official one when the last tick is the close', async () => {
  await api.load(Object.fromEntries(volatilityBook(days)));
  await api.publish({ to: '2024-06-14' });
  const [{ value }] = await api.list('observations', { series: 'SPTR', from: '2024-06-17', to: '2024-06-17' });
  await api.import({ 'ticks.csv': ['time,series,value', `2024-06-17T23:00:00Z,SPTR,${value}`] });
  const { indicative } = await api.get('indicative-levels/SPFEVCI');
  await api.publish({ to: '2024-06-17' });
  expect(await api.levels({ ticker: 'SPFEVCI', from: '2024-06-17' })).toEqual([
    `SPFEVCI 2024-06-17 ${indicative.level}`,
  ]);
  await expect(api.get('indicative-levels/NXQR40')).rejects.toThrow(/no indicative level/);
});
