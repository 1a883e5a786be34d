import { randomUUID } from 'node:crypto';
import { linkSync, readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { codeOf } from '@plumbline/refusal';
import type { DataFolder } from './data-folder';
import { processIdentity, readIfPresent } from './processes';

/**
 * Makes one process the owner of a data folder, and frees the folder the moment that process dies.
 *
 * Deleting a dead owner's lock file would race: two processes could both find it stale, and the slower would delete
 * the quicker's new one. So lock files are numbered, the highest counts, and taking over means creating the next
 * number, which only one process can do.
 */
export class FolderLock {
  private constructor(private readonly path: string) {}

  static tryAcquire(folder: DataFolder): FolderLock | undefined {
    const pathOf = (generation: number): string => folder.file('locks', String(generation));
    const generations = (): number[] => readdirSync(folder.file('locks')).map(Number).filter(Number.isInteger);

    const latest = Math.max(0, ...generations());
    const holder = readIfPresent(pathOf(latest));
    if (holder && processIdentity(parseInt(holder)) === holder) return undefined;

    const mine = latest + 1;
    if (!createWhole(pathOf(mine), processIdentity(process.pid) ?? '')) return undefined;
    // A process that stalled for long could create a number that has since been used and cleared away.
    const all = generations();
    if (Math.max(...all) > mine) return undefined;
    for (const older of all.filter((generation) => generation < mine)) rmSync(pathOf(older), { force: true });
    return new FolderLock(pathOf(mine));
  }

  release(): void {
    try {
      truncateSync(this.path);
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
    }
  }
}

/** Creates a file with its content in one step, unless it exists. */
function createWhole(path: string, content: string): boolean {
  const draft = `${path}-${randomUUID()}`;
  writeFileSync(draft, content);
  try {
    linkSync(draft, path);
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  } finally {
    rmSync(draft);
  }
}
