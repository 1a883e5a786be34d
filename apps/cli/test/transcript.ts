import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../libs/books/test/files';
import { BIN } from './shell';

const CONSOLE_BLOCK = /(?<=^```console\n).*?(?=^```$)/gms;
const STEP = /^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm;
const ERASED_PROGRESS = new RegExp(`^[^\n]*\r${String.fromCharCode(27)}\\[K`, 'gm');

/** What differs from one run to the next. The tutorial's data is of 2024, so any later date comes from the clock. */
const VARYING = {
  time: /\d{4}-\d\d-\d\dT[\d:.]+Z/g,
  today: /\b20(?:2[5-9]|[3-9]\d)-\d\d-\d\d\b/g,
  id: /\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b/g,
  extract: /(?<=-X)[\da-f]{8}\b/g,
  key: /plumbline\/[\da-f]{16}\+[\da-f]{8}\+\S{44}/g,
  hash: /\b[\da-f]{64}\b/g,
  // A server also seals in the background, so the number of seals depends on timing.
  count: /\d+(?= signed checkpoints)/g,
};

/** In a page's `console` blocks, a line that starts with `$ ` is a command, and the lines under it are what it prints. */
export function stepsOf(page) {
  const blocks = readFileSync(page, 'utf8').match(CONSOLE_BLOCK) ?? [];
  return [...blocks.join('').matchAll(STEP)].map(([, command, output]) => ({ command, output }));
}

/** Types the commands into one shell, and gives what a terminal would show after each. */
export async function typeInto(commands, { cwd, env }) {
  const tools = scratchFolder();
  symlinkSync(BIN, join(tools, 'plumbline'));
  const screen = join(tools, 'screen');
  const descriptor = openSync(screen, 'a');
  // The separator keeps the exit status, for a page that goes on with `echo $?`.
  const script = commands.map((command) => `${command}\nstatus=$?; printf '\\0'; (exit $status)\n`).join('');
  const bash = spawn('bash', ['-c', script], {
    cwd,
    stdio: ['ignore', descriptor, descriptor],
    env: {
      ...env,
      PATH: `${tools}:${process.env.PATH}`,
      NODE_OPTIONS: `--require ${JSON.stringify(join(__dirname, 'terminal.js'))}`,
      SCREEN: screen,
    },
  });
  closeSync(descriptor);
  await once(bash, 'close');
  const outputs = readFileSync(screen, 'utf8').split('\0');
  return commands.map((command, at) => ({ command, output: outputs[at]?.replace(ERASED_PROGRESS, '') }));
}

export function masked(steps) {
  const transcript = steps.map(({ command, output }) => `$ ${command}\n${output}`).join('');
  return Object.entries(VARYING).reduce((text, [name, pattern]) => text.replace(pattern, `<${name}>`), transcript);
}

export function writeOutputs(page, steps) {
  const outputs = steps.map(({ output }) => output);
  const rewritten = (block) => block.replace(STEP, (_, command) => `$ ${command}\n${outputs.shift()}`);
  writeFileSync(page, readFileSync(page, 'utf8').replace(CONSOLE_BLOCK, rewritten));
}
