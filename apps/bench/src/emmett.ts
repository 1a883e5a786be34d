import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { newDatabase, NOTE, type NoteStore } from './notes';

const [PACKAGE, VERSION] = ['@event-driven-io/emmett-postgresql', '0.42.0'];
/** Apart from the project's own packages, so that it can never be shipped. */
const FOLDER = join(__dirname, '../../../../.cache/emmett');

interface Emmett {
  getPostgreSQLEventStore(url: string): {
    readonly schema: { migrate(): Promise<unknown> };
    appendToStream(stream: string, events: object[], options: { expectedStreamVersion: bigint }): Promise<unknown>;
    readStream(stream: string): Promise<{ events: unknown[] }>;
    close(): Promise<void>;
  };
}

/** It is given the person, the cause and the time as metadata, so that both stores keep the same facts. */
export async function emmettStore(serverUrl: string): Promise<NoteStore> {
  if (!existsSync(join(FOLDER, 'node_modules', PACKAGE))) {
    mkdirSync(FOLDER, { recursive: true });
    execFileSync('npm', ['install', '--prefix', FOLDER, '--ignore-scripts', '--no-audit', `${PACKAGE}@${VERSION}`]);
  }
  const emmett = createRequire(join(FOLDER, 'package.json'))(PACKAGE) as Emmett;
  const store = emmett.getPostgreSQLEventStore(await newDatabase(serverUrl));
  await store.schema.migrate();
  const origin = { actor: 'owner', cause: { command: 'publish', id: randomUUID() } };
  return {
    append: (stream, version, count) => {
      const metadata = { ...origin, time: new Date().toISOString() };
      const events = Array.from({ length: count }, () => ({ type: 'Noted', data: NOTE, metadata }));
      return store.appendToStream(stream, events, { expectedStreamVersion: BigInt(version) });
    },
    read: async (stream) => (await store.readStream(stream)).events.length,
    close: () => store.close(),
  };
}
