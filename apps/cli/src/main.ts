import { codeOf, messageOf } from '@plumbline/refusal';
import { CommanderError } from 'commander';
import { EXIT, say } from './output/messages';
import { createProgram } from './program';

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
    return;
  }
  // A refusal of several rows has a line for each.
  const [first = '', ...others] = messageOf(error).split('\n');
  say(`plumbline: ${first}`);
  for (const line of others) say(`  ${line}`);
  process.exitCode = EXIT.refused;
}

// A reader that has seen enough, such as `head`, is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') process.exitCode = EXIT.refused;
  });
}
process.on('uncaughtException', (error) => {
  fail(error);
  process.exit();
});

createProgram().parseAsync().catch(fail);
