import { newDatabase, sql } from '../../test/databases';
import { event, eventLogContract, events, everything, upTo } from '../../test/event-log.contract';
import { emptyEventStoreDb, EventStoreDbServer } from '../../test/eventstoredb-server';
import { openLog } from '../open-log';
import { Database } from '../postgres/database';
import { EventStoreDbEventLog } from './eventstoredb-event-log';

const PATHS = [
  ['BatchAppend', true],
  ['Append', false],
];

let url, database, log;
beforeEach(async () => {
  url = await newDatabase();
  database = await Database.open(url);
});
afterEach(() => database.close());

describe.each(PATHS)('the contract, where the stand-in offers %s', (_, hasBatchAppend) => {
  let store;
  beforeEach(async () => {
    store = await emptyEventStoreDb({ hasBatchAppend });
    log = await openLog(database, store.settings);
  });
  afterEach(async () => {
    await log.close();
    store.stop();
  });

  eventLogContract(() => log);
});

describe.each(PATHS)('on a stand-in that offers %s', (path, hasBatchAppend) => {
  let server;
  const opened = [];
  const open = (settings = {}) => {
    const patience = { silenceMs: 1500, retriesMs: [10, 100, 1000] };
    opened.push(new EventStoreDbEventLog(database, { url: server.url, ...settings }, patience));
    return opened.at(-1);
  };
  const failOnce = (moment, fault) => {
    const faults = [fault];
    server.fault = (now) => (now === moment ? faults.pop() : undefined);
    return faults;
  };
  beforeEach(async () => {
    server = await EventStoreDbServer.start({ hasBatchAppend });
    log = open();
  });
  afterEach(async () => {
    for (const each of opened.splice(0)) await each.close();
    server.stop();
  });

  it('takes that path', async () => {
    await log.append('a', 0, events(1));
    expect(server.calls).toMatchObject({ append: Number(path === 'Append'), batchAppend: Number(path !== 'Append') });
  });

  it.each([
    ['before-append', 'drop'],
    ['after-append', 'drop'],
    ['before-append', 'silence'],
    ['after-append', 'silence'],
    ['read', 'drop'],
    ['read', 'silence'],
  ])('stores an append once through a fault at %s: %s', async (moment, fault) => {
    const [first, second] = [events(2), events(3)];
    await log.append('a', 0, first);
    const unspent = failOnce(moment, fault);
    expect(await log.append('a', 2, second)).toBe(5);
    expect(unspent).toEqual([]);
    expect(await everything(log)).toMatchObject([...first, ...second]);
  });

  it('loses and repeats nothing while five writers have their connections cut again and again', async () => {
    let moments = 0;
    server.fault = () => (++moments % 37 === 0 ? 'drop' : undefined);
    const sent = upTo(5).map(() => events(20));
    await Promise.all(
      sent.map(async (own, writer) => {
        for (const [version, each] of own.entries()) await log.append(`s${writer}`, version, [each]);
      }),
    );
    expect(moments).toBeGreaterThan(200);
    for (const [writer, own] of sent.entries())
      expect(await log.readStream(`s${writer}`, { after: 0, limit: 100 })).toMatchObject(own);
    expect(await log.head()).toBe(100);
  });

  it('says that the server cannot be used, and goes on when it can', async () => {
    server.fault = () => 'drop';
    await expect(log.append('a', 0, events(1))).rejects.toMatchObject({ kind: 'unavailable' });
    await expect(log.head()).rejects.toThrow('EventStoreDB cannot be used');
    server.fault = () => undefined;
    expect(await log.append('a', 0, events(1))).toBe(1);
  });

  it('names a server whose limit is below ours', async () => {
    server.maxAppendSize = 1000;
    await expect(log.append('a', 0, [event(`"${'x'.repeat(1000)}"`)])).rejects.toThrow('MaxAppendSize');
  });

  it("counts alike in another process and after its table is lost, past system events and others' streams", async () => {
    await log.append('a', 0, events(2));
    server.addSystemEvents(2500);
    const elsewhere = await Database.open(await newDatabase());
    const stranger = await openLog(elsewhere, { url: server.url, prefix: 'other' });
    expect(await stranger.append('a', 0, events(4))).toBe(4);
    await stranger.close();
    await elsewhere.close();
    expect(await open().append('b', 0, events(1))).toBe(3);
    const before = await everything(log);
    expect(before.map(({ stream }) => stream)).toEqual(['a', 'a', 'b']);
    await sql(url, 'truncate plumbline.eventstoredb_ranks');
    expect(await everything(log)).toEqual(before);
  });

  it('keeps the positions after a stream that was deleted, and names its event', async () => {
    for (const stream of ['a', 'b', 'c']) await log.append(stream, 0, events(1));
    server.forget('plumbline-b');
    expect((await log.readAll({ after: 0, limit: 10 })).map(({ position }) => position)).toEqual([1, 3]);
    await expect(log.readStream('b', { after: 0, limit: 10 })).rejects.toThrow('event 2 has been deleted');
  });

  it('refuses a server that does not hold what it had numbered, and a start without one', async () => {
    await log.append('a', 0, events(2));
    server.all = [];
    await expect(open().head()).rejects.toThrow('this PostgreSQL belongs with another store');
    await expect(openLog(database)).rejects.toThrow("this database's log is in EventStoreDB");
  });
});

it('refuses a database whose log is in PostgreSQL', async () => {
  await (await openLog(database)).append('a', 0, events(1));
  await expect(openLog(database, { url: 'esdb://127.0.0.1:1' })).rejects.toThrow(
    "this database's log is in PostgreSQL",
  );
});

it('refuses a bad connection string without its password', async () => {
  const opening = openLog(database, { url: 'esdb://admin:hunter2@127.0.0.1:1?tls=maybe' });
  await expect(opening).rejects.toThrow('EVENTSTOREDB_URL is not a connection string');
  await expect(opening).rejects.not.toThrow('hunter2');
});
