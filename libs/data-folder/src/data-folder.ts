import { mkdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { codeOf, messageOf, Refusal } from '@plumbline/refusal';
import { isRoot, processIdentity } from './processes';
import { SecretFolder } from './secret-folder';

const SERVER_FILE = 'server.json';
const OWNER_TOKEN_FILE = 'owner.token';

/** Root's home is closed to other users, and PostgreSQL will not run as root. */
export function defaultFolder(name: 'data' | 'demo'): string {
  if (isRoot()) return join('/var/lib/plumbline', name);
  return join(process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'plumbline', name);
}

/** The folder that holds the embedded database, the owner's token, and the address of the server that runs on it. */
export class DataFolder extends SecretFolder {
  /** Where the keys, the owner's token and the destinations are: here, unless several processes share them. */
  readonly secrets: SecretFolder;

  private constructor(path: string, secretsPath: string | undefined) {
    super(path);
    this.secrets = new SecretFolder(secretsPath === undefined ? path : resolve(secretsPath));
  }

  static open(path: string, secretsPath?: string): DataFolder {
    try {
      mkdirSync(join(path, 'locks'), { recursive: true });
    } catch (error) {
      const why = codeOf(error) === 'ENOTDIR' ? 'it is a file' : messageOf(error);
      throw new Refusal(
        'unavailable',
        `the data folder ${resolve(path)} cannot be used (${why}); name another with --data`,
      );
    }
    const folder = new DataFolder(realpathSync(path), secretsPath);
    const { uid } = statSync(folder.file('locks'));
    if (uid !== (process.getuid?.() ?? uid)) {
      throw new Refusal(
        'forbidden',
        `the data folder ${folder.path} belongs to the user with id ${uid}; run as that user`,
      );
    }
    return folder;
  }

  ownerToken(): string | undefined {
    return this.secrets.read(OWNER_TOKEN_FILE);
  }

  keepOwnerToken(token: string): void {
    this.secrets.writeSecret(OWNER_TOKEN_FILE, token);
  }

  get ownerTokenPath(): string {
    return this.secrets.file(OWNER_TOKEN_FILE);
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
