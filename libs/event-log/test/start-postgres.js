const { mkdtempSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { DataFolder, EmbeddedPostgres } = require('../../../dist/libs/data-folder/src');

/** One real PostgreSQL for the whole run. Each test makes a database of its own on it. */
module.exports = async () => {
  const folder = DataFolder.open(mkdtempSync(join(tmpdir(), 'plumbline-test-')));
  const postgres = await EmbeddedPostgres.start(folder);
  globalThis.testPostgres = { folder, postgres };
  process.env.TEST_POSTGRES_URL = postgres.url;
};
