import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

const PAGE = readFileSync('docs/development/extending.md', 'utf8');

const copy = mkdtempSync(join(tmpdir(), 'extending-'));
afterAll(() => rmSync(copy, { recursive: true }));

it('has code that applies to the source, and compiles with it', () => {
  for (const path of ['apps', 'libs', 'docs/examples', 'package.json', 'tsconfig.json', 'tsconfig.base.json'])
    cpSync(path, join(copy, path), { recursive: true });
  symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));

  const blocks = [...PAGE.matchAll(/^`([\w/.-]+)`\n\n(`{3,})(\w+)\n(.*?\n)\2$/gms)];
  const code = blocks.filter(([, , , language]) => language === 'ts' || language === 'diff');
  expect(code).toHaveLength(PAGE.match(/^```(ts|diff)$/gm)?.length ?? NaN);
  for (const [, path, , language, text] of code) {
    const file = join(copy, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, language === 'diff' ? patched(path, readFileSync(file, 'utf8'), text) : text);
  }

  const tsc = [require.resolve('typescript/bin/tsc'), '--noEmit', '--project', copy];
  const { stdout, status } = spawnSync(process.execPath, tsc, { encoding: 'utf8' });
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
});

/** The page's diffs have no line numbers, so the old lines of each hunk must stand in the file exactly once. */
function patched(path: string, source: string, diff: string): string {
  return diff.split(/^@@\n/m).reduce((text, hunk) => {
    const side = (dropped: RegExp): string => `\n${hunk.replace(dropped, '').replace(/^[ +-]/gm, '')}`;
    const [before, after] = [side(/^\+.*\n/gm), side(/^-.*\n/gm)];
    const parts = text.split(before);
    if (parts.length !== 2) throw new Error(`${path} holds these lines ${parts.length - 1} times:${before}`);
    return parts.join(after);
  }, source);
}
