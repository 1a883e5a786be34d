import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { METHODOLOGY_NAMES } from '@plumbline/methodologies';
import { folderOf } from '../../../libs/books/test/files';

/** The product's source, as [path, text]. */
const SOURCES = ['apps', 'libs']
  .flatMap((root) => readdirSync(root, { recursive: true, encoding: 'utf8' }).map((name) => join(root, name)))
  .filter((path) => /^\w+\/[\w-]+\/src\/.*\.tsx?$/.test(path) && !/\.(spec|d)\.ts$/.test(path))
  .map((path) => [path, readFileSync(path, 'utf8')]);

const filesMatching = (pattern) => SOURCES.filter(([, text]) => pattern.test(text)).map(([path]) => path);

/** Runs only the restrictions. They need no types, which take most of ESLint's time. */
function rulesBrokenBy(filePath, code) {
  const script = `
    new (require('eslint').ESLint)({
      ruleFilter: ({ ruleId }) => ruleId.includes('no-restricted'),
      overrideConfig: { languageOptions: { parserOptions: { project: false } } },
    })
      .lintText(${JSON.stringify(code)}, ${JSON.stringify({ filePath })})
      .then(([{ messages }]) => console.log(JSON.stringify(messages.map(({ ruleId }) => ruleId))))`;
  return JSON.parse(execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' }));
}

it('keeps the engine pure, and its imports one way', () => {
  const code = `
    import '@plumbline/calendar';
    import '@plumbline/indexes';
    import 'node:fs';
    import '../../books/src/book';
    export const now = Date.now() + Math.random();`;
  expect(rulesBrokenBy('libs/engine/src/index.ts', code)).toEqual([
    ...Array(3).fill('no-restricted-imports'),
    'no-restricted-globals',
    'no-restricted-syntax',
    'no-restricted-properties',
  ]);
});

it('reports a cycle of imports, even of types alone', () => {
  const cwd = folderOf({
    'tsconfig.base.json': readFileSync('tsconfig.base.json'),
    'libs/a.ts': "import type { B } from './b';\nexport interface A { b?: B }",
    'libs/b.ts': "import type { A } from './a';\nexport interface B { a?: A }",
  });
  const args = [resolve('node_modules/.bin/depcruise'), '--config', resolve('.dependency-cruiser.js'), 'libs'];
  expect(spawnSync(process.execPath, args, { cwd, encoding: 'utf8' })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/no-cycle: libs\/a\.ts\s+→\s+libs\/b\.ts/),
  });
});

it.each(METHODOLOGY_NAMES)('names the methodology %s only in its own folder and in the registry', (name) => {
  const owners = [`libs/methodologies/src/${name}/`, 'libs/methodologies/src/registry.ts'];
  // The word is also a key of every definition and a column of files, so it counts only where it is a methodology.
  const before = name === 'currency' ? 'methodology(?: [!=]==|:) ' : '';
  const naming = filesMatching(new RegExp(`${before}(['"\`])${name}\\1`));
  expect(naming.filter((path) => !owners.some((owner) => path.startsWith(owner)))).toEqual([]);
});

it.each([
  ['command', /\bclass \w+\s+extends Command\b|@CommandHandler\(/, /\.command\.ts$/],
  ['query', /\bclass \w+\s+extends Query\b|@QueryHandler\(/, /\.query\.ts$/],
  ['projection', /: Projection = |\b(implements|satisfies) Projection\b/, /\.projection\.ts$/],
  ['event type', /\bnew EventType\b/, /\/events\.ts$/],
  ['migration', /\bextends ForwardMigration\b/, /\/migrations\.ts$/],
])('keeps each %s in a file that is named for it, and names no other file so', (_, declaration, name) => {
  // The benchmarks append an event of their own, which is no part of the platform.
  const isPlatform = (path) => !path.startsWith('apps/bench/');
  const declaring = filesMatching(declaration).filter(isPlatform);
  expect(declaring).not.toEqual([]);
  expect(declaring).toEqual(SOURCES.map(([path]) => path).filter((path) => name.test(path) && isPlatform(path)));
});
