import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { Database, EventStore, PostgresEventLog } from '@plumbline/event-log';
import { LevelsPublished } from '@plumbline/indexes';
import { newDatabase } from '../../../libs/event-log/test/databases';
import { checkLog } from '../src/faults/check-log';
import { Acknowledged } from '../src/faults/workload';

// The run finds PostgreSQL's processes through /proc.
(process.platform === 'linux' ? it : it.skip)(
  'keeps every promise while APIs, workers and PostgreSQL are killed',
  async () => {
    const { stdout } = await promisify(execFile)(process.execPath, [
      'dist/apps/bench/src/faults/main.js',
      '--kills',
      '9',
    ]);
    const { kills, during, verified } = JSON.parse(stdout);
    expect(kills).toEqual({ api: 3, worker: 3, postgres: 3 });
    // The nine kills are aimed at four kinds of work in turn, so at each kind twice at least.
    for (const work of ['imports', 'votes', 'publications', 'rebuilds']) expect(during[work]).toBeGreaterThanOrEqual(2);
    expect(verified.at(-1)).toContain('of 8 indexes recalculate');
  },
  600_000,
);

it('would notice a lost event, and a day published twice', async () => {
  const url = await newDatabase();
  const database = await Database.open(url);
  const store = new EventStore(new PostgresEventLog(database), [LevelsPublished]);
  const day = LevelsPublished.of({ levels: [{ ticker: 'A', date: '2024-01-02', level: '1' }] });
  await store.append('a', 0, [day, day], { actor: 'owner', cause: { command: 'publish', id: randomUUID() } });
  await database.close();
  const acknowledged = new Acknowledged();
  await expect(checkLog(url, acknowledged)).rejects.toThrow('A was published twice for 2024-01-02');
  acknowledged.votes.add('lost');
  await expect(checkLog(url, acknowledged)).rejects.toThrow('1 votes of lost were acknowledged, and the log holds 0');
});
