import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { isoDate, toDay } from '@plumbline/calendar';
import { Random } from '@plumbline/simulator';
import { Client as Postgres } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { type Client, formOf } from '../../cli/src/client';
import { Deployment } from './deployment';
import { type Comparison, millisecondsOf, sideBySide } from './measure';
import { newDatabase } from './notes';

const ROUNDS = 5;
const DAYS = 1000;

/** Each round has series of its own, so that all of its values are new. */
export function imports(): Promise<Comparison[]> {
  return Deployment.run(async (deployment) => {
    const api = await deployment.add('api');
    const [client, path] = [deployment.clientOf(api), join(deployment.folder, 'observations.csv')];
    const plain = await newDatabase(deployment.postgres.url);
    const million = await sideBySide(ROUNDS, async (side, round) => {
      await writeFile(path, observations(`R${round}S`, 1000));
      return side === 'measured' ? importing(client, path, `R${round}S999`) : copying(plain, path);
    });
    await writeFile(path, observations('L', 10_000));
    // A new process, so that its peak is that of this import.
    await api.stop();
    await api.start();
    const large = await importing(deployment.clientOf(api), path, 'L9999');
    return [
      { what: 'Import a million observations: against COPY into a keyed table', ...million, atMost: 1.5 },
      {
        what: 'Import ten million: against one million',
        measured: large,
        baseline: million.measured,
        unit: 'ms',
        atMost: 12,
      },
      {
        what: "Import ten million: the server's peak memory against 1 GiB",
        measured: api.peakMebibytes,
        baseline: 1024,
        unit: 'MiB',
        atMost: 1,
      },
    ];
  });
}

function* observations(prefix: string, series: number): Generator<string> {
  const random = new Random(1);
  yield 'date,series,value\n';
  for (let day = 0; day < DAYS; day++) {
    const date = isoDate(toDay('2020-01-01') + day);
    yield Array.from(
      { length: series },
      (_, at) => `${date},${prefix}${at},${random.between(10, 900).toFixed(2)}\n`,
    ).join('');
  }
}

function importing(client: Client, path: string, lastSeries: string): Promise<number> {
  return millisecondsOf(async () => {
    await client.command('imports', await formOf({ file: [{ name: 'observations.csv', path }] }));
    if ((await client.list('observations', { series: lastSeries })).length !== DAYS)
      throw new Error('An import lost values');
  });
}

async function copying(url: string, path: string): Promise<number> {
  const postgres = new Postgres({ connectionString: url });
  await postgres.connect();
  try {
    await postgres.query(
      'create table observations (date date, series text, value numeric, primary key (series, date))',
    );
    return await millisecondsOf(() =>
      pipeline(createReadStream(path), postgres.query(copyFrom('copy observations from stdin (format csv, header)'))),
    );
  } finally {
    await postgres.query('drop table observations').finally(() => postgres.end());
  }
}
