import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'plumbline-test-')));
  return folders.at(-1);
}

/** Writes files, given as text, bytes, lines or JSON, and returns them as sources. */
export function sourcesOf(files, folder = scratchFolder()) {
  return Object.entries(files).map(([name, content]) => {
    const path = join(folder, name);
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      isRaw ? content : Array.isArray(content) ? `${content.join('\n')}\n` : JSON.stringify(content, null, 2),
    );
    return { name, path };
  });
}

export function folderOf(files) {
  const folder = scratchFolder();
  sourcesOf(files, folder);
  return folder;
}
