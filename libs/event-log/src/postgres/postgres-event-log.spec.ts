import { randomUUID } from 'node:crypto';
import { connect, newDatabase, sql } from '../../test/databases';
import { event, eventLogContract, events, everything, upTo } from '../../test/event-log.contract';
import { Database } from './database';
import { PostgresEventLog } from './postgres-event-log';

let url, database, log;

beforeEach(async () => {
  url = await newDatabase();
  database = await Database.open(url);
  log = new PostgresEventLog(database);
});
afterEach(() => database.close());

describe('the contract', () => eventLogContract(() => log));

it('outlives a connection that drops before its taker listens to it', async () => {
  const source = await database.openSchema('plumbline', { entities: [], migrations: [] });
  const client = await source.driver.master.connect();
  const ended = new Promise((resolve) => client.once('end', resolve));
  await sql(url, `select pg_terminate_backend(${client.processID})`);
  await ended;
  await expect(client.query('select 1')).rejects.toThrow('not queryable');
  client.release(true);
  expect(await source.query('select 1 as one')).toEqual([{ one: 1 }]);
  await source.destroy();
});

async function uncommittedAppend(stream, count) {
  const client = await connect(url);
  await client.query('begin');
  const columns = [() => randomUUID(), () => 'Noted', () => '{}'].map((cell) => upTo(count).map(cell));
  await client.query('select plumbline.append($1, 0, $2, $3, $4)', [stream, ...columns]);
  return async (ending) => {
    await client.query(ending);
    await client.end();
  };
}

it.each(["update plumbline.events set text = '{}'", 'delete from plumbline.events', 'truncate plumbline.events'])(
  'refuses, even to a superuser: %s',
  async (statement) => {
    await log.append('a', 0, [event('{"kept":true}')]);
    await expect(sql(url, statement)).rejects.toThrow('append-only');
    await expect(sql(url, `set session_replication_role = replica; ${statement}`)).rejects.toThrow('append-only');
    expect(await everything(log)).toMatchObject([{ text: '{"kept":true}' }]);
  },
);

it('never shows a quick writer ahead of a slow one', async () => {
  const finishSlow = await uncommittedAppend('slow', 1);
  const quick = log.append('quick', 0, events(1));
  while (
    (await sql(url, "select from pg_stat_activity where wait_event_type = 'Lock' and datname = current_database()"))
      .length === 0
  );
  expect(await everything(log)).toEqual([]);
  await finishSlow('commit');
  expect(await quick).toBe(2);
  expect((await everything(log)).map(({ stream }) => stream)).toEqual(['slow', 'quick']);
});

it('leaves no gap where 200 events were rolled back', async () => {
  await log.append('a', 0, events(1));
  const finish = await uncommittedAppend('b', 200);
  await finish('rollback');
  expect(await log.append('a', 1, events(1))).toBe(2);
});

it('makes holders of one lock take turns, within a process and across two', async () => {
  const other = await Database.open(url);
  let inside = 0;
  const crowds = await Promise.all(
    upTo(30).map((n) =>
      (n % 2 ? database : other).locks.holding('one', async () => {
        inside++;
        await log.head();
        return inside--;
      }),
    ),
  );
  await other.close();
  expect(Math.max(...crowds)).toBe(1);
});

it('says why a database cannot be opened, without its password', async () => {
  const opening = Database.open(url.replace(/:\w+@/, ':hunter2@'));
  await expect(opening).rejects.toThrow('PostgreSQL cannot be used: password authentication failed');
  await expect(opening).rejects.not.toThrow('hunter2');
});
