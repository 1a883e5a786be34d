import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { scratchFolder } from '../../../libs/books/test/files';
import { BIN, firstColumns, Shell } from './shell';

const filled = new Shell();
let head, printed;

beforeAll(async () => {
  // The first try is killed part-way: its people get their tokens after the book is loaded, and before the history.
  const interrupted = filled.start('demo', '--data', filled.folder, '--port', '0');
  while (!existsSync(filled.file('committee-member-2.token')) && interrupted.child.exitCode === null) await sleep(20);
  expect(await interrupted.stop('SIGKILL')).toMatchObject({ status: null, stdout: '' });

  const server = await filled.serve('demo', '--data', filled.folder);
  head = await filled.out('log', '--head');
  printed = (await server.stop('SIGINT')).stdout;
}, 300_000);

/** Each test has a demo of its own, running on a copy of the filled folder. */
async function startDemo() {
  const demo = new Shell();
  cpSync(filled.folder, demo.folder, { recursive: true, verbatimSymlinks: true });
  await demo.serve('demo', '--data', demo.folder);
  return demo;
}

it('fills the demo once, even after an interrupted try, and labels it as simulated', async () => {
  for (const ticker of ['NDXNQER', 'NXQR40', 'NXQR404', 'NXQR40EUR', 'IIBBLPT', 'BSCBT'])
    expect(printed).toMatch(new RegExp(`^2025-12-31,${ticker},[\\d.]+,.*\\(simulated\\)$`, 'm'));

  const demo = await startDemo();
  expect(await demo.out('log', '--head')).toBe(head);
  expect(firstColumns(await demo.out('proposals'), 4)).toEqual(
    expect.arrayContaining([
      'NXQR40-2,NXQR40,estimate,approved',
      'NDXNQER-1,NDXNQER,restatement,approved',
      'NXQR40-3,NXQR40,restatement,open',
      'SPFEVCI-2,SPFEVCI,restatement,approved',
      'IIQQQ15-1,IIQQQ15,restatement,rejected',
      'IIBBLP-2,IIBBLP,methodology,approved',
      'IIBBLP-4,IIBBLP,exclude,open',
    ]),
  );
});

it("runs the commands of the committee's guide as they are printed", async () => {
  const demo = await startDemo();
  const blocks = [...readFileSync('docs/guides/committee.md', 'utf8').matchAll(/^```sh\n(.*?)^```/gms)].map(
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
}, 300_000);
