import { isoDate } from '@plumbline/calendar';
import { verifyExtract } from '@plumbline/extracts';
import { volatilityBook } from '@plumbline/simulator';
import { newDatabase, sql } from '../../../libs/event-log/test/databases';
import { emptyEventStoreDb } from '../../../libs/event-log/test/eventstoredb-server';
import { Committee } from './committee';
import { backtested, observations, TestPlatform } from './harness';

const BOOK = Object.fromEntries(
  [...volatilityBook({ seed: 1, baseDate: '2024-01-02', lastDate: '2024-06-28' })].map(([name, lines]) => [
    name.replace('indexes/', ''),
    lines,
  ]),
);

it.each([true, false])(
  'runs the whole product on EventStoreDB, and outlives its PostgreSQL (BatchAppend: %s)',
  async (hasBatchAppend) => {
    const store = await emptyEventStoreDb({ hasBatchAppend });
    const api = await TestPlatform.start({ eventStoreDb: store.settings, role: 'api' });
    const worker = await api.beside({ role: 'worker' });
    try {
      await api.load(BOOK);
      store.dropConnections();
      await api.publish();
      expect((await api.levels()).sort()).toEqual(await backtested(BOOK));

      const rows = Array.from(
        { length: 100_000 },
        (_, at) => `${isoDate(at % 20_000)},LARGE${Math.floor(at / 20_000)},${at}.123456`,
      );
      const before = await api.head();
      const [{ position }] = await api.import({ 'large.csv': ['date,series,value', ...rows] });
      expect(position - before).toBeGreaterThan(4);
      await expect(api.get('observations', { series: 'LARGE0', knownAt: position - 1 })).rejects.toThrow('404');
      expect(await api.list('observations', { series: 'LARGE4' })).toHaveLength(20_000);

      const committee = await Committee.of(api);
      await api.import(observations('2024-06-20,QQQ,250'), { reason: 'Bad print' });
      store.dropConnections();
      expect(await committee.decide('IIQQQ15-1')).toMatchObject({ kind: 'restatement', status: 'approved' });
      const levels = await api.levels();
      expect(levels).not.toEqual(await api.levels({ as: 'first-published' }));

      await api.restart();
      expect((await api.post('rebuilds')).differences).toEqual([]);
      expect(await api.levels()).toEqual(levels);
      expect((await api.verify()).failure).toBeUndefined();
      const extract = await api.download('indexes/IIQQQ15/extract', { from: '2024-01-02', to: '2024-06-28' });
      expect((await verifyExtract(extract, {})).failure).toBeUndefined();
      expect(await sql(api.databaseUrl, 'select from plumbline.events')).toEqual([]);

      const [head, checkpoint] = [await api.head(), (await api.get('checkpoint')).note];
      const survivor = await api.beside({ databaseUrl: await newDatabase() }, new Map(api.secrets));
      const found = [await survivor.levels(), (await survivor.verify({ checkpoint })).failure, await survivor.head()];
      await survivor.stop();
      expect(found).toEqual([levels, undefined, head]);
    } finally {
      await worker.stop();
      await api.stop();
      store.stop();
    }
  },
);
