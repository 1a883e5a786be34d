// Generates the console's types from the OpenAPI document of the built platform.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import openapiTS, { astToString } from 'openapi-typescript';
import { Platform } from '../dist/apps/api/src/index.js';
import { DataFolder, EmbeddedPostgres } from '../dist/libs/data-folder/src/index.js';

const folder = DataFolder.open(mkdtempSync(join(tmpdir(), 'plumbline-types-')));
const postgres = await EmbeddedPostgres.start(folder);
try {
  const platform = await Platform.start({
    databaseUrl: postgres.url,
    logLevel: 'error',
    isServer: true,
    vault: folder,
  });
  try {
    const document = new URL('/openapi.json', await platform.listen(0, '127.0.0.1'));
    const types = await openapiTS(document, { emptyObjectsUnknown: true, defaultNonNullable: false });
    writeFileSync(new URL('../apps/console/src/api/schema.d.ts', import.meta.url), astToString(types));
  } finally {
    await platform.close();
  }
} finally {
  await postgres.stop();
  rmSync(folder.path, { recursive: true });
}
