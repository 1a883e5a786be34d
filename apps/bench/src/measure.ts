import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Two figures from one run, and the most that the first may be as a multiple of the second. */
export interface Comparison {
  readonly what: string;
  readonly measured: number;
  readonly baseline: number;
  readonly unit: string;
  readonly atMost: number;
}

export type Benchmark = () => Promise<Comparison[]>;

export async function millisecondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

/** The medians of two timings. They take turns to go first, so that a busy moment on the machine falls on both. */
export async function sideBySide(
  rounds: number,
  time: (side: 'measured' | 'baseline', round: number) => number | Promise<number>,
): Promise<Pick<Comparison, 'measured' | 'baseline' | 'unit'>> {
  const times = { measured: [] as number[], baseline: [] as number[] };
  for (let round = 0; round < rounds; round++) {
    const sides = ['measured', 'baseline'] as const;
    for (const side of round % 2 ? sides.toReversed() : sides) times[side].push(await time(side, round));
  }
  return { measured: median(times.measured), baseline: median(times.baseline), unit: 'ms' };
}

export async function inScratchFolder<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-bench-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
