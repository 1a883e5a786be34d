import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { codeOf, messageOf, Refusal } from '@plumbline/refusal';
import { isRoot, processIdentity, readIfPresent } from './processes';

const SERVER_FILE = 'server.json';
const OWNER_TOKEN_FILE = 'owner.token';

/** Root's home is closed to other users, and PostgreSQL will not run as root. */
export function defaultFolder(name: 'data' | 'demo'): string {
  if (isRoot()) return join('/var/lib/plumbline', name);
  return join(process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'plumbline', name);
}

/** The folder that holds the embedded database, the owner's token, and the address of the server that runs on it. */
export class DataFolder {
  private constructor(readonly path: string) {}

  static open(path: string): DataFolder {
    try {
      mkdirSync(join(path, 'locks'), { recursive: true });
    } catch (error) {
      const why = codeOf(error) === 'ENOTDIR' ? 'it is a file' : messageOf(error);
      throw new Refusal(
        'unavailable',
        `the data folder ${resolve(path)} cannot be used (${why}); name another with --data`,
      );
    }
    const folder = new DataFolder(realpathSync(path));
    const { uid } = statSync(folder.file('locks'));
    if (uid !== (process.getuid?.() ?? uid)) {
      throw new Refusal(
        'forbidden',
        `the data folder ${folder.path} belongs to the user with id ${uid}; run as that user`,
      );
    }
    return folder;
  }

  file(...names: string[]): string {
    return join(this.path, ...names);
  }

  read(name: string): string | undefined {
    return readIfPresent(this.file(name))?.trim() || undefined;
  }

  /** Readable by its owner alone, and after a crash either whole or as it was. */
  writeSecret(name: string, text: string): void {
    const temporary = this.file(`${name}.new`);
    rmSync(temporary, { force: true });
    const descriptor = openSync(temporary, 'wx', 0o600);
    writeSync(descriptor, `${text}\n`);
    fsyncSync(descriptor);
    closeSync(descriptor);
    renameSync(temporary, this.file(name));
  }

  ownerToken(): string | undefined {
    return this.read(OWNER_TOKEN_FILE);
  }

  keepOwnerToken(token: string): void {
    this.writeSecret(OWNER_TOKEN_FILE, token);
  }

  get ownerTokenPath(): string {
    return this.file(OWNER_TOKEN_FILE);
  }

  announceServer(url: string): void {
    this.writeSecret(SERVER_FILE, JSON.stringify({ url, pid: process.pid, identity: processIdentity(process.pid) }));
  }

  withdrawServer(): void {
    rmSync(this.file(SERVER_FILE), { force: true });
  }

  /** The address of the server on this folder. One that was killed leaves its file behind, so its process is checked. */
  runningServer(): string | undefined {
    const text = this.read(SERVER_FILE);
    if (!text) return undefined;
    const { url, pid, identity } = JSON.parse(text) as { url: string; pid: number; identity: string };
    return processIdentity(pid) === identity ? url : undefined;
  }
}
