const { mkdtempSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { Client } = require('pg');
const { DataFolder, EmbeddedPostgres } = require('../../../dist/libs/data-folder/src');

/** One real PostgreSQL for the whole run. Each test makes a database of its own on it. */
module.exports = async () => {
  const folder = DataFolder.open(mkdtempSync(join(tmpdir(), 'plumbline-test-')));
  const postgres = await EmbeddedPostgres.start(folder);
  globalThis.testPostgres = { folder, postgres };
  process.env.TEST_POSTGRES_URL = postgres.url;

  // No test crashes this server, and no database of it lives long enough to need a vacuum.
  const client = new Client({ connectionString: postgres.url });
  await client.connect();
  for (const setting of ['autovacuum = off', 'full_page_writes = off'])
    await client.query(`alter system set ${setting}`);
  await client.query('select pg_reload_conf()');
  await client.end();
};
