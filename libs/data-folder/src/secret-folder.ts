import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, Refusal } from '@plumbline/refusal';
import { readIfPresent } from './processes';

/** Small files that only their owner may read. Processes on several machines may share one such folder. */
export class SecretFolder {
  constructor(readonly path: string) {}

  file(...names: string[]): string {
    return join(this.path, ...names);
  }

  read(name: string): string | undefined {
    return readIfPresent(this.file(name))?.trim() || undefined;
  }

  /** After a crash it is either whole or as it was. */
  writeSecret(name: string, text: string): void {
    const temporary = this.file(`${name}.${randomUUID()}.new`);
    try {
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
      writeFileSync(temporary, `${text}\n`, { mode: 0o600, flag: 'wx', flush: true });
      renameSync(temporary, this.file(name));
      // The log is about to name a key, so its file's name must outlast a power cut too.
      const folder = openSync(this.path, 'r');
      fsyncSync(folder);
      closeSync(folder);
    } catch (error) {
      throw new Refusal('unavailable', `cannot be written: ${messageOf(error)}`, { file: this.file(name) });
    }
  }
}
