import { verifyExtract } from '@plumbline/extracts';
import { bondBook, equityBook, volatilityBook } from '@plumbline/simulator';
import { keyOf, unzip } from './archives';
import { Committee } from './committee';
import { observations, TestPlatform } from './harness';

const rowsOf = (files, name) => String(files.get(name)).trim().split('\n').slice(1);

describe('a period with an override, a restatement and a change of methodology', () => {
  const days = { seed: 7, baseDate: '2024-04-30', lastDate: '2024-07-31' };
  const period = { from: '2024-06-01', to: '2024-07-15' };
  const volatility = volatilityBook(days);

  it.each([
    ['NXQR40', volatility, 'NDXNQER', { targetVolatility: 0.2 }],
    ['IIQQQ15', volatility, 'QQQ', { underlying: 'SPTR' }],
    ['SPFEVCI', volatility, 'SPTR', { maxWeight: 0.3 }],
    ['SPFEVCID', volatility, 'SPTR', { rate: 0.05 }],
    ['IIBBLP', equityBook({ ...days, stocks: 30 }), undefined, { rebalanceMonths: [6, 7] }],
    ['BSCB', bondBook({ ...days, bonds: 60 }), undefined, { minFace: 1e9, minFaceToStay: 1e9 }],
  ])('verifies offline for %s', async (index, book, input, change) => {
    const api = await TestPlatform.start();
    try {
      const committee = await Committee.of(api);
      await api.load(Object.fromEntries(book));
      await api.publish({ to: '2024-06-14' });
      const ticker = index === 'BSCB' ? 'BSCBQ' : index;
      const series =
        input ?? (await api.list(`levels/${ticker}/2024-06-04/weights`)).find(({ id }) => id !== 'CASH').id;
      const [{ value }] = await api.list('observations', { series, from: '2024-06-04', to: '2024-06-04' });
      await api.import(observations(`2024-06-04,${series},${(value * 1.05).toFixed(4)}`), { reason: 'Vendor notice' });
      for (let open; (open = await committee.open()).length > 0;) await committee.decide(open[0].split(' ')[0]);
      await committee.enact(index, { kind: 'level', date: '2024-06-11', ticker, value: '777' });
      const { definition } = await api.get(`indexes/${index}`);
      const amended = { ...definition, parameters: { ...definition.parameters, ...change } };
      await committee.enact(index, { kind: 'methodology', date: '2024-06-18', definition: amended });
      await api.publish();

      const file = await api.download(`indexes/${index}/extract`, period);
      const { failure, warnings } = await verifyExtract(file, { key: await keyOf(api) });
      expect([failure, warnings]).toEqual([undefined, []]);
      expect((await api.verify()).failure).toBeUndefined();

      const files = await unzip(file);
      const levels = rowsOf(files, 'levels.csv')
        .map((row) => row.split(','))
        .filter((row) => row[1] === ticker);
      const query = { ticker, ...period };
      expect(levels.map(([date, , level]) => `${ticker} ${date} ${level}`)).toEqual(await api.levels(query));
      expect(levels.map(([date, , , first]) => `${ticker} ${date} ${first}`)).toEqual(
        await api.levels({ ...query, as: 'first-published' }),
      );
      const [, , restated, first] = levels.find(([date]) => date === '2024-06-04');
      expect(restated).not.toBe(first);
      expect(
        rowsOf(files, 'weights.csv')
          .filter((row) => row.startsWith(`2024-06-12,${ticker},`))
          .sort(),
      ).toEqual(
        (await api.list(`levels/${ticker}/2024-06-12/weights`))
          .map(({ date, id, weight }) => [date, ticker, id, weight].join())
          .sort(),
      );
      expect(JSON.parse(files.get('methodology/version-2.json'))).toEqual(amended);
      expect(rowsOf(files, '8-1-d-set-aside.csv').find((row) => row.includes(',2024-06-04,'))).toMatch(
        /Vendor notice|restated by/,
      );
      expect(String(files.get('8-1-c-judgement.csv'))).toMatch(/restatement[^]*at 777, by judgement[^]*new version/);
    } finally {
      await api.stop();
    }
  });
});
