import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Starts the built demo, and hands the tests what it printed. Returns the way to stop it. */
export default async function startDemo() {
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-test-'));
  const demo = spawn(
    process.execPath,
    [resolve('apps/cli/bin/plumbline.js'), 'demo', '--data', folder, '--port', '0'],
    {
      env: { PATH: process.env.PATH },
      stdio: ['ignore', 'ignore', 'pipe'],
    },
  );
  const ended = once(demo, 'close');
  let printed = '';
  await new Promise((ready, fail) => {
    demo.stderr.on('data', (text) => (printed += text).includes('bearer token') && ready(undefined));
    ended.then(() => fail(new Error(`The demo ended: ${printed}`)));
  });
  process.env.DEMO_OUTPUT = printed;
  return async () => {
    demo.kill();
    await ended;
    rmSync(folder, { recursive: true });
  };
}
