import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Archive, signed, zipped } from '@plumbline/extracts';
import { SignerKey, VerifierKey } from '@plumbline/seals';
import { scratchFolder } from '../../../libs/books/test/files';

export const keyOf = async (api) => VerifierKey.parse((await api.list('keys')).at(-1).key);

export async function unzip(path): Promise<Map<string, Buffer>> {
  const archive = await Archive.open(path);
  const files = new Map();
  for (const name of archive.names) files.set(name, await archive.read(name));
  archive.close();
  return files;
}

export function saved(content) {
  const path = join(scratchFolder(), 'changed.zip');
  writeFileSync(path, content);
  return path;
}

export const zip = async (files) => saved(await zipped(files));

/** What a dishonest administrator can do: changes files, and signs the result with the platform's real key. */
export function resigned(api, files, changes, manifestChanges = {}) {
  const { index, from, to, streams, signer } = JSON.parse(files.get('manifest.json'));
  const [name, id] = signer.split('+');
  const contents = new Map([...files].filter(([file]) => !file.startsWith('manifest.')));
  for (const [file, change] of Object.entries(changes))
    contents.set(file, Buffer.from(change(String(files.get(file)))));
  const key = SignerKey.fromPem(name, api.secrets.get(`signing-${id}.key`));
  return zip(signed(contents, { index, from, to, streams, ...manifestChanges }, key));
}
