import { randomUUID } from 'node:crypto';
import { Database, EventStore, EventType, PostgresEventLog } from '@plumbline/event-log';
import { Client } from 'pg';

/** About the size of one day's publication. */
export const NOTE = {
  index: 'F0001',
  from: '2025-12-01',
  to: '2025-12-01',
  inputsAt: 123_456,
  status: 'live',
  levels: [{ date: '2025-12-01', ticker: 'F0001', level: '1234.5678' }],
};

const Noted = new EventType<typeof NOTE>({
  name: 'Noted',
  stream: 'notes-UUID',
  meaning: 'A benchmark wrote a note.',
  describe: () => ({ sentence: '' }),
});

/** Another database on a server. */
export async function newDatabase(serverUrl: string): Promise<string> {
  const url = new URL(serverUrl);
  url.pathname = `/bench_${randomUUID().slice(0, 8)}`;
  const client = new Client({ connectionString: serverUrl });
  await client.connect();
  await client.query(`create database ${url.pathname.slice(1)}`).finally(() => client.end());
  return url.href;
}

/** What the benchmarks ask of a store of events. */
export interface NoteStore {
  append(stream: string, expectedVersion: number, count: number): Promise<unknown>;
  /** Returns how many events it has decoded. */
  read(stream: string): Promise<number>;
  close(): Promise<void>;
}

/** The product's own path, with its envelopes, its canonical JSON and its upcasting. */
export async function ourStore(serverUrl: string): Promise<NoteStore> {
  const database = await Database.open(await newDatabase(serverUrl));
  const store = new EventStore(new PostgresEventLog(database), [Noted]);
  const origin = { actor: 'owner', cause: { command: 'publish', id: randomUUID() } };
  return {
    append: (stream, version, count) =>
      store.append(
        stream,
        version,
        Array.from({ length: count }, () => Noted.of(NOTE)),
        origin,
      ),
    read: async (stream) => (await store.wholeStream(stream)).length,
    close: () => database.close(),
  };
}

/** Fills a new stream, one append after another. */
export async function fill(store: NoteStore, appends: number, eventsEach: number): Promise<string> {
  const stream = `notes-${randomUUID()}`;
  for (let done = 0; done < appends; done++) await store.append(stream, done * eventsEach, eventsEach);
  return stream;
}
