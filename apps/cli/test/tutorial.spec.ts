import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../libs/books/test/files';
import { Shell } from './shell';
import { masked, stepsOf, typeInto, writeOutputs } from './transcript';

// With UPDATE_MANUAL=1, this writes what the commands print into the pages. Read the difference before you commit it.

const TUTORIAL = 'docs/tutorial.md';
const SEQUELS = ['README.md', ...readdirSync('docs/guides').map((name) => `docs/guides/${name}`)];

/** Follows a page as its reader does: in a copy of a folder, with a server on the data folder inside it. */
async function follow(page, original, shellFunctions = []) {
  const parent = scratchFolder();
  // Under root, PostgreSQL runs as another user, who must reach its files and go on owning them.
  chmodSync(parent, 0o755);
  const folder = join(parent, 'tutorial');
  execFileSync('cp', ['-pR', original, folder]);

  const data = join(folder, 'data');
  const server = await new Shell(data).serve();
  const commands = [...shellFunctions, ...stepsOf(page).map(({ command }) => command)];
  const typed = await typeInto(commands, { cwd: folder, env: { PLUMBLINE_DATA: data } });
  await server.stop('SIGTERM');

  const steps = typed.slice(shellFunctions.length);
  if (process.env.UPDATE_MANUAL) writeOutputs(page, steps);
  return { folder, steps };
}

let tutorial;
beforeAll(async () => {
  tutorial = await follow(TUTORIAL, 'docs/tutorial');
});

it('prints what the tutorial shows', () => {
  expect(tutorial.steps).not.toHaveLength(0);
  expect(masked(tutorial.steps)).toBe(masked(stepsOf(TUTORIAL)));
});

it.each(SEQUELS)('prints what %s shows, going on from the end of the tutorial', async (page) => {
  const shellFunctions = tutorial.steps.map(({ command }) => command).filter((command) => /^\w+\(\)/.test(command));
  const { steps } = await follow(page, tutorial.folder, shellFunctions);
  expect(steps).not.toHaveLength(0);
  expect(masked(steps)).toBe(masked(stepsOf(page)));
});
