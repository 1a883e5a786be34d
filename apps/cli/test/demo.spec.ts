import { execFile } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { scratchFolder } from '../../../libs/books/test/files';
import { BIN, firstColumns, Shell } from './shell';

const demo = new Shell();

it('fills the demo once, even after an interrupted try, and labels it as simulated', async () => {
  const interrupted = demo.start('demo', '--data', demo.folder, '--port', '0');
  await new Promise((resolve) => interrupted.child.stderr.once('data', () => setTimeout(resolve, 1500)));
  await interrupted.stop('SIGKILL');

  const first = await demo.serve('demo', '--data', demo.folder);
  const head = await demo.out('log', '--head');
  const { stdout } = await first.stop('SIGINT');
  for (const ticker of ['NXQR40', 'IIBBLPT', 'BSCBT'])
    expect(stdout).toMatch(new RegExp(`^2025-12-31,${ticker},[\\d.]+,.*\\(simulated\\)$`, 'm'));

  await demo.serve('demo', '--data', demo.folder);
  expect(await demo.out('log', '--head')).toBe(head);
  expect(firstColumns(await demo.out('proposals'), 4)).toEqual(
    expect.arrayContaining([
      'NXQR40-2,NXQR40,estimate,approved',
      'SPFEVCI-2,SPFEVCI,restatement,approved',
      'IIQQQ15-1,IIQQQ15,restatement,rejected',
      'IIBBLP-2,IIBBLP,methodology,approved',
      'IIBBLP-4,IIBBLP,exclude,open',
    ]),
  );
});

it('runs the recipes of the manual as they are printed', async () => {
  const blocks = [...readFileSync('docs/recipes.md', 'utf8').matchAll(/^```sh\n(.*?)^```/gms)].map(
    ([, block]) => block,
  );
  const cwd = scratchFolder();
  symlinkSync(BIN, join(cwd, 'plumbline'));
  const script = blocks.join('').replace('…', demo.folder);
  await promisify(execFile)('bash', ['-euo', 'pipefail', '-c', script], {
    cwd,
    env: { PATH: `${cwd}:${process.env.PATH}` },
  });
  expect(await demo.out('levels', 'NXQR40', '--from', '2026-01-02')).toContain('hedge delay;estimated;disrupted');
  expect(await demo.out('announcements', '--index', 'IIBBLP')).toContain('parameters.maxWeight: 0.05 → 0.04');
});
