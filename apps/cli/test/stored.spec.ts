import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { connect, newDatabase } from '../../../libs/event-log/test/databases';
import { firstColumns, linesOf, Shell } from './shell';

jest.setTimeout(240_000);

describe.each(readdirSync(join(__dirname, 'stored')))('data that was stored in %s', (format) => {
  const file = (name) => join(__dirname, 'stored', format, name);
  const trusting = ['--key', file('first.key')];

  async function expectWhole(shell) {
    expect(await shell.out('verify', ...trusting)).toContain('of 7 indexes recalculate');
    expect(firstColumns(await shell.out('levels', '--from', '2025-12-29'), 3)).toEqual(
      linesOf(readFileSync(file('levels.csv'), 'utf8')),
    );
  }

  it('verifies as an extract', async () => {
    expect(await new Shell().out('verify', file('extract.zip'), ...trusting)).toContain('SPFEVCI');
  });

  it('restores from its backup', async () => {
    const shell = new Shell(undefined, { DATABASE_URL: await newDatabase() });
    await shell.out('restore', file('log.backup'));
    await expectWhole(shell);
  });

  it('opens in the tables of its own release, through any later migrations', async () => {
    const url = await newDatabase();
    const client = await connect(url);
    await client.query(readFileSync(file('schema.sql'), 'utf8'));
    await client.query('delete from plumbline.followed_up');
    for (const { table, row, event } of linesOf(gunzipSync(readFileSync(file('log.backup'))).toString()).map((line) =>
      JSON.parse(line),
    )) {
      if (table)
        await client.query(
          `insert into plumbline.${table} select * from json_populate_record(null::plumbline.${table}, $1)`,
          [row],
        );
      if (event)
        await client.query('select plumbline.append($1, $2, $3, $4, $5)', [
          event.stream,
          event.streamVersion - 1,
          [event.id],
          [event.type],
          [event.text],
        ]);
    }
    await client.end();
    await expectWhole(new Shell(undefined, { DATABASE_URL: url }));
  });
});
