import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const PLUMBLINE = join(__dirname, '../../cli/src/main.js');

/** Runs a Node program to its end. */
export function measureProcess(program: string, ...args: string[]): { milliseconds: number; mebibytes: number } {
  const start = performance.now();
  const { status, output } = spawnSync(
    process.execPath,
    ['--require', join(__dirname, 'report-memory.js'), program, ...args],
    {
      stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
      encoding: 'utf8',
    },
  );
  if (status !== 0) throw new Error(`${program} failed: ${output[2] ?? ''}`);
  return { milliseconds: performance.now() - start, mebibytes: Number(output[3]) / 1024 };
}
