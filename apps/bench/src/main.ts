import { availableParallelism, cpus } from 'node:os';
import { backtests } from './backtests';
import { extracts } from './extracts';
import { generalBacktests } from './general-backtests';
import { history } from './history';
import { imports } from './imports';
import { lived } from './lived';
import { log } from './log';
import type { Benchmark } from './measure';
import { publication } from './publication';
import { rebuilds } from './rebuilds';

const BENCHMARKS: Readonly<Record<string, Benchmark>> = {
  log,
  imports,
  publication,
  rebuilds,
  history,
  backtests,
  'general-backtests': generalBacktests,
  extracts,
  lived,
};

async function main(names: readonly string[]): Promise<void> {
  console.log(
    `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown processor'}`,
  );
  for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS)) {
    const benchmark = BENCHMARKS[name];
    if (!benchmark)
      throw new Error(`There is no benchmark ${name}. Choose from: ${Object.keys(BENCHMARKS).join(', ')}`);
    for (const { what, measured, baseline, unit, atMost } of await benchmark()) {
      const ratio = measured / baseline;
      const holds = ratio <= atMost;
      const figures = `${measured.toFixed(1)} / ${baseline.toFixed(1)} ${unit} = ${ratio.toFixed(2)}, at most ${Number(atMost.toFixed(2))}`;
      console.log(`${holds ? 'holds ' : 'MISSED'}  ${what}\n        ${figures}`);
      if (!holds) process.exitCode = 1;
    }
  }
}

void main(process.argv.slice(2));
