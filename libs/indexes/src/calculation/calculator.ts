import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { RunRequest } from '@plumbline/engine';
import Piscina from 'piscina';
import { type DigestRequest, type DigestResult, runWithDigests } from './state-digest';

export const CALCULATION_THREADS = Symbol('calculation threads');

export const DEFAULT_CALCULATION_THREADS: number = Math.min(Math.max(availableParallelism() - 1, 1), 4);

// Below these, a run takes a few milliseconds, which is less than handing it to a thread.
const LONG_RUN_DAYS = 45;
const LONG_RUN_VALUES = 20_000;

/** Runs the engine, off the request thread when the run is long. With no threads, always on it. */
@Injectable()
export class Calculator implements OnApplicationShutdown {
  private pool: Piscina<DigestRequest, DigestResult> | undefined;

  constructor(@Inject(CALCULATION_THREADS) private readonly threads: number) {}

  async run(request: DigestRequest): Promise<DigestResult> {
    if (this.threads === 0 || !isLong(request)) return runWithDigests(request);
    this.pool ??= new Piscina({
      filename: join(__dirname, 'calculation.worker.js'),
      minThreads: 0,
      maxThreads: this.threads,
      idleTimeout: 60_000,
    });
    return this.pool.run(request);
  }

  async onApplicationShutdown(): Promise<void> {
    await this.pool?.destroy();
  }
}

function isLong({ facts }: RunRequest): boolean {
  const lengths = [...facts.series.values()].map(({ keys }) => keys.length);
  return (
    lengths.some((length) => length > LONG_RUN_DAYS) ||
    lengths.reduce((sum, length) => sum + length, 0) > LONG_RUN_VALUES
  );
}
