import { Column, Entity, PrimaryColumn } from 'typeorm';
import { newDatabase, sql, tamper } from '../../test/databases';
import { upTo } from '../../test/event-log.contract';
import { EventType } from '../event';
import { EventStore } from '../event-store';
import { ForwardMigration } from '../feature';
import { Database } from '../postgres/database';
import { PostgresEventLog } from '../postgres/postgres-event-log';
import { ReadModels } from './read-models';
import { insertRows } from './sql';

const sentence = () => ({ sentence: 'Paid.' });
const PaidInPounds = new EventType<{ pounds: number }>({ name: 'Paid', describe: sentence });
const Paid = new EventType<{ pence: number }>({
  name: 'Paid',
  upcasters: [({ pounds }) => ({ pence: pounds * 100 })],
  describe: sentence,
});

@Entity('payments')
class Payment {
  @PrimaryColumn('bigint') position: number;
  @Column('integer') pence: number;
  @Column('date') date: string;
}

class CreatePayments1800000000000 extends ForwardMigration {
  // No key, so that an event that is applied twice shows as two rows.
  protected readonly sql = 'create table payments (position bigint, pence integer, date date)';
}

const origin = { actor: 'tester', cause: { command: 'pay', id: '1' } };
let url, database, store, models, failAt;

function featureAt(version) {
  const apply = async (events, { db }) => {
    await insertRows(
      db,
      Payment,
      Paid.among(events).map(({ position, data }) => ({ position, pence: data.pence * version, date: '2024-03-31' })),
    );
    if (events.some(({ position }) => position === failAt)) throw new Error('the disk is full');
  };
  return {
    projections: [{ name: 'payments', version, apply }],
    entities: [Payment],
    migrations: [CreatePayments1800000000000],
  };
}

async function reopen(version = 1) {
  await models?.close();
  models = await ReadModels.open(database, store, [featureAt(version)]);
}

async function pay(...amounts) {
  for (const pence of amounts) await store.append('till', await store.log.head(), [Paid.of({ pence })], origin);
}

const rows = async () =>
  (await models.db.query('select pence from payments order by position')).map(({ pence }) => pence);

beforeEach(async () => {
  url = await newDatabase();
  database = await Database.open(url);
  store = new EventStore(new PostgresEventLog(database), [Paid]);
  [models, failAt] = [undefined, undefined];
  await reopen();
});
afterEach(async () => {
  await models.close();
  await database.close();
});

it('stores an event as canonical text that names its person, time, cause and schema version', async () => {
  await pay(5);
  const [{ text, id }] = await store.log.readAll({ after: 0, limit: 1 });
  expect(text.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/, 'T')).toBe(
    `{"actor":"tester","cause":{"command":"pay","id":"1"},"data":{"pence":5},"id":"${id}",` +
      '"schemaVersion":2,"stream":"till","streamVersion":1,"time":"T","type":"Paid"}',
  );
});

it('rebuilds an empty log', async () => {
  expect(await models.rebuild()).toBe(0);
  expect(await rows()).toEqual([]);
});

it('rebuilds twice while events are appended and read, and equals a fresh replay', async () => {
  const writing = (async () => {
    for (const n of upTo(120)) {
      await pay(n);
      await models.catchUp();
      expect(await rows()).toEqual(upTo(n));
    }
  })();
  await Promise.all([models.rebuild(), models.rebuild(), writing]);
  expect(await rows()).toEqual(upTo(120));
  await models.rebuild();
  expect(await rows()).toEqual(upTo(120));
});

it('resumes after a failure in mid-batch, and applies nothing twice', async () => {
  await pay(1, 2, 3, 4);
  failAt = 3;
  await expect(models.catchUp()).rejects.toThrow('stopped before event 3: the disk is full');
  expect(await rows()).toEqual([1, 2]);
  failAt = undefined;
  await models.catchUp();
  expect(await rows()).toEqual([1, 2, 3, 4]);
  expect(await models.status()).toEqual({ head: 4, position: 4, failure: undefined });
});

it('resumes after the process ends between append and projection', async () => {
  await pay(1);
  await models.catchUp();
  await pay(2);
  await reopen();
  await models.catchUp();
  expect(await rows()).toEqual([1, 2]);
});

it('applies each event once when two processes project', async () => {
  const other = await ReadModels.open(database, store, [featureAt(1)]);
  for (const n of upTo(10)) {
    await pay(n);
    await Promise.all([models.catchUp(), other.catchUp()]);
  }
  await other.close();
  expect(await rows()).toEqual(upTo(10));
});

it.each([
  ["'{broken'", 'event 2 is unreadable'],
  [`replace(text, '"schemaVersion":2', '"schemaVersion":3')`, 'reads Paid up to version 2, not 3'],
])('stops before an unreadable event, and never skips it: %s', async (text, message) => {
  await pay(1, 2, 3);
  await tamper(url, `update plumbline.events set text = ${text} where position = 2`);
  await expect(models.catchUp()).rejects.toThrow(message);
  await expect(models.rebuild()).rejects.toThrow(message);
  expect(await rows()).toEqual([1]);
  expect(await models.status()).toEqual({ head: 3, position: 1, failure: expect.stringContaining('event 2') });
});

it('reads an old and a new version of an event alike: live, rebuilt and by stream', async () => {
  await new EventStore(store.log, [PaidInPounds]).append('till', 0, [PaidInPounds.of({ pounds: 7 })], origin);
  await pay(700);
  await models.catchUp();
  expect(await rows()).toEqual([700, 700]);
  await models.rebuild();
  expect(await rows()).toEqual([700, 700]);
  expect((await store.at(1)).data).toEqual({ pence: 700 });
  expect((await store.readStream('till').next()).value.data).toEqual({ pence: 700 });
});

it('shows the lag of a follower that has gone silent, and ignores an event that is delivered again', async () => {
  await pay(1);
  await models.catchUp();
  await pay(2, 3);
  expect(await models.status()).toMatchObject({ head: 3, position: 1 });
  const readAll = store.log.readAll.bind(store.log);
  jest
    .spyOn(store.log, 'readAll')
    .mockImplementation(({ after, limit }) => readAll({ after: after - 1, limit: limit + 1 }));
  await models.catchUp();
  expect(await rows()).toEqual([1, 2, 3]);
});

it('rebuilds at the start when a projection has a new version', async () => {
  await pay(1, 2);
  await models.catchUp();
  await reopen(2);
  expect(await rows()).toEqual([2, 4]);
});

it.each([
  'drop table plumbline_read.payments',
  'drop schema plumbline_read cascade',
  'drop table plumbline_read.migrations',
])('recovers at the start from: %s', async (statement) => {
  await pay(1, 2);
  await models.catchUp();
  await sql(url, statement);
  await reopen();
  await models.catchUp();
  expect(await rows()).toEqual([1, 2]);
});

it('inserts 21,846 rows of three columns, and reads dates as text and positions as numbers', async () => {
  await insertRows(
    models.db,
    Payment,
    upTo(21_846).map((position) => ({ position, pence: 1, date: '2024-03-31' })),
  );
  expect(await models.db.count(Payment)).toBe(21_846);
  expect(await models.db.findOneBy(Payment, { position: 10 })).toEqual({ position: 10, pence: 1, date: '2024-03-31' });
});
