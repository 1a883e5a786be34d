import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  chownSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, Refusal } from '@plumbline/refusal';
import { postgresBinaries } from './binaries';
import type { DataFolder } from './data-folder';
import { isRoot } from './processes';

const NOBODY = 65534;
const PASSWORD_FILE = 'postgres.password';
const DRAFT_PREFIX = 'initdb-';

export const SUPERUSER = 'plumbline';

/** PostgreSQL's files in a data folder, and how to run its programs on them. */
export interface Cluster {
  readonly directory: string;
  readonly binaries: string;
  readonly password: string;
  readonly runAs: {
    readonly uid?: number;
    readonly gid?: number;
    readonly cwd: string;
    readonly env: NodeJS.ProcessEnv;
  };
}

/** Finds the folder's cluster, or creates it. */
export async function prepareCluster(folder: DataFolder): Promise<Cluster> {
  if (isRoot()) letPostgresReach(folder.path);
  const directory = folder.file('postgres');
  const isNew = !existsSync(directory);
  if (isNew) folder.writeSecret(PASSWORD_FILE, randomBytes(24).toString('hex'));
  const password = folder.read(PASSWORD_FILE);
  if (!password) throw new Refusal('unavailable', `${folder.file(PASSWORD_FILE)} is missing; restore it from a backup`);

  const user = isRoot() ? { uid: NOBODY, gid: NOBODY } : {};
  const runAs = { ...user, cwd: folder.path, env: { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' } };
  const cluster = { directory, binaries: postgresBinaries(folder), password, runAs };
  if (isNew) await initialise(folder, cluster);
  // Copying a folder as root makes root the owner of the copy, which PostgreSQL refuses.
  else if (isRoot() && statSync(directory).uid !== NOBODY) handOver(directory);
  chmodSync(directory, 0o700);
  return cluster;
}

/** The cluster is made under another name and moved into place, so a crash cannot leave half of one. */
async function initialise(folder: DataFolder, { directory, binaries, password, runAs }: Cluster): Promise<void> {
  for (const name of readdirSync(folder.path).filter((each) => each.startsWith(DRAFT_PREFIX))) {
    rmSync(folder.file(name), { recursive: true, force: true, maxRetries: 5 });
  }
  const draft = mkdtempSync(folder.file(DRAFT_PREFIX));
  const [files, passwordFile] = [join(draft, 'files'), join(draft, 'password')];
  try {
    writeFileSync(passwordFile, password, { mode: 0o600 });
    if (isRoot()) handOver(draft);
    const access = ['-U', SUPERUSER, '-A', 'scram-sha-256', `--pwfile=${passwordFile}`];
    await promisify(execFile)(join(binaries, 'initdb'), ['-D', files, '-E', 'UTF8', '--locale=C', ...access], runAs);
    renameSync(files, directory);
  } catch (error) {
    throw new Refusal('unavailable', `PostgreSQL could not be set up in ${folder.path}: ${messageOf(error).trim()}`);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

function handOver(path: string): void {
  const inside = readdirSync(path, { recursive: true, encoding: 'utf8' }).map((name) => join(path, name));
  for (const each of [...inside, path]) chownSync(each, NOBODY, NOBODY);
}

/** The data folder is ours to open for passage. The folders above it are not. */
function letPostgresReach(path: string): void {
  for (let above = dirname(path); above !== dirname(above); above = dirname(above)) {
    const { mode, uid, gid } = statSync(above);
    if (!(mode & (uid === NOBODY ? 0o100 : gid === NOBODY ? 0o010 : 0o001))) {
      throw new Refusal(
        'unavailable',
        `PostgreSQL does not run as root, and its user (id ${NOBODY}) cannot pass through ${above} to the data folder. ` +
          `Name another folder with --data, or allow passage with: chmod o+x ${above}`,
      );
    }
  }
  chmodSync(path, statSync(path).mode | 0o001);
}
