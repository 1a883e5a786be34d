import { spawnSync } from 'node:child_process';

function rulesBrokenBy(path, code) {
  const args = ['node_modules/eslint/bin/eslint.js', '--format', 'json', '--stdin', '--stdin-filename', path];
  // Otherwise the parser would read the file on disk, and not this code.
  const options = { input: code, encoding: 'utf8', env: { TSESTREE_SINGLE_RUN: 'false' } } as const;
  const [{ messages }] = JSON.parse(spawnSync(process.execPath, args, options).stdout);
  return messages.map(({ ruleId }) => ruleId).filter((rule) => rule.includes('no-restricted'));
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
