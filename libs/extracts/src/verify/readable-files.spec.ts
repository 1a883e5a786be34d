import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SignerKey, textOf } from '@plumbline/seals';
import { scratchFolder } from '../../../books/test/files';
import { Archive, zipped } from '../archive';
import { signed } from '../write/write-extract';
import { verifyExtract } from './verify-extract';

const OLD = 'apps/cli/test/stored/format-1/extract.zip';

/** The stored extract's own private key is gone, so a new one signs, and no key is given to check it by. */
async function failureAfter(change: (files: Map<string, Buffer>) => unknown) {
  const archive = await Archive.open(OLD);
  const files = new Map<string, Buffer>();
  for (const name of archive.names) files.set(name, await archive.read(name));
  archive.close();
  const { index, from, to, streams } = JSON.parse(String(files.get('manifest.json')));
  const signer = SignerKey.generate('another');
  files.set('checkpoint.txt', Buffer.from(signer.sign(textOf(String(files.get('checkpoint.txt'))))));
  for (const name of ['manifest.json', 'manifest.sig']) files.delete(name);
  change(files);
  const path = join(scratchFolder(), 'changed.zip');
  writeFileSync(
    path,
    await zipped(signed(files, { index, from, to, streams, format: 1, rendering: undefined }, signer)),
  );
  return (await verifyExtract(path)).failure;
}

describe('the extract of a release that numbered no rendering', () => {
  it('passes, and says that its report and tables are not proved', async () => {
    const { failure, warnings } = await verifyExtract(OLD);
    expect(failure).toBeUndefined();
    expect(warnings).toContainEqual(expect.stringMatching(/^NOT PROVED: report.html and the Article 8 tables/));
    expect(await failureAfter(() => undefined)).toBeUndefined();
  });

  it.each(['methodology/version-1.json', 'complaints/SPFEVCI-C1/1-letter.txt', 'parts.jsonl'])(
    'fails with a %s that its events do not give',
    async (name) => {
      expect(await failureAfter((files) => files.set(name, Buffer.from('{}')))).toContain(name);
    },
  );

  it('fails without one of its tables', async () => {
    expect(await failureAfter((files) => files.delete('8-1-g-complaints.csv'))).toMatch(/complaints.csv is missing/);
  });
});
