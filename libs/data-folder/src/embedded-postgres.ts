import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, Refusal } from '@plumbline/refusal';
import { type Cluster, prepareCluster, SUPERUSER } from './cluster';
import type { DataFolder } from './data-folder';
import { argumentsOf, HAS_PROC, processIdentity, readIfPresent } from './processes';

const POLL_MS = 10;
const WATCH_MS = 250;
const PATIENCE_MS = 300_000;
const START_ATTEMPTS = 10;
const LOG_FILE = 'postgres.log';

const SETTINGS = ['listen_addresses=127.0.0.1', 'unix_socket_directories=', 'fsync=on', 'synchronous_commit=on'];

interface Postmaster {
  readonly pid: number;
  readonly port: number;
}

/** A PostgreSQL server on a data folder. Only the holder of the folder's lock may start one. */
export class EmbeddedPostgres {
  readonly url: string;
  private readonly stopping = new AbortController();
  private watching: Promise<void> | undefined;

  private constructor(
    private readonly cluster: Cluster,
    private readonly logFile: string,
    private postmaster: Postmaster,
  ) {
    this.url = urlOf(cluster, postmaster.port);
    process.on('exit', this.askToStop);
  }

  /** Adopts the server that a killed owner left running, or starts one. */
  static async start(folder: DataFolder): Promise<EmbeddedPostgres> {
    const cluster = await prepareCluster(folder);
    let postmaster = await findOrphan(cluster);
    // A start fails if its free port is taken meanwhile, or while a crashed server's children are still ending.
    for (let attempt = 0; !postmaster && attempt < START_ATTEMPTS; attempt++) {
      await sleep(attempt * 50);
      postmaster = await launch(cluster, folder.file(LOG_FILE), await freePort());
    }
    if (postmaster) return new EmbeddedPostgres(cluster, folder.file(LOG_FILE), postmaster);
    const lastWords = folder.read(LOG_FILE)?.split('\n').slice(-3).join(' ') ?? '';
    throw new Refusal('unavailable', `PostgreSQL did not start. ${folder.file(LOG_FILE)} ends: ${lastWords}`);
  }

  static isIn(folder: DataFolder): boolean {
    return existsSync(folder.file('postgres'));
  }

  /** Deletes the folder's database, after stopping any server that was left running on it. */
  static async discard(folder: DataFolder): Promise<void> {
    await (await EmbeddedPostgres.start(folder)).stop();
    rmSync(folder.file('postgres'), { recursive: true });
  }

  get pid(): number {
    return this.postmaster.pid;
  }

  /** Until it is stopped, starts the server again at the same address whenever it dies. */
  keepRunning(): void {
    const { signal } = this.stopping;
    this.watching ??= (async () => {
      while (await sleep(WATCH_MS, true, { signal, ref: false }).catch(() => false)) {
        if (processIdentity(this.pid) !== undefined) continue;
        const revived = await launch(this.cluster, this.logFile, this.postmaster.port).catch(() => undefined);
        this.postmaster = revived ?? this.postmaster;
      }
    })();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.watching;
    process.off('exit', this.askToStop);
    this.askToStop();
    const deadline = performance.now() + PATIENCE_MS;
    while (processIdentity(this.postmaster.pid) !== undefined && performance.now() < deadline) await sleep(POLL_MS);
  }

  private readonly askToStop = (): void => {
    try {
      process.kill(this.postmaster.pid, 'SIGINT');
    } catch (error) {
      if (codeOf(error) !== 'ESRCH') throw error;
    }
  };
}

/** A pid file may be left over, or copied with the folder, so only an answer from our own cluster counts. */
async function findOrphan(cluster: Cluster): Promise<Postmaster | undefined> {
  const pidFile = join(cluster.directory, 'postmaster.pid');
  const [pid = 0, , , port = 0] = readIfPresent(pidFile)?.split('\n').map(Number) ?? [];
  if (pid <= 0) return undefined;
  const isRunning = (): boolean => argumentsOf(pid).includes(cluster.directory);
  if (await answers(cluster, port, isRunning)) return { pid, port };
  // PostgreSQL takes any live process with that id for a server, and would refuse to start.
  if (HAS_PROC && !isRunning()) rmSync(pidFile, { force: true });
  return undefined;
}

async function launch(cluster: Cluster, logFile: string, port: number): Promise<Postmaster | undefined> {
  const log = openSync(logFile, 'w', 0o600);
  const options = ['-D', cluster.directory, '-p', String(port), ...SETTINGS.flatMap((setting) => ['-c', setting])];
  // In a process group of its own, so that Ctrl-C reaches us first and requests can drain.
  const child = spawn(join(cluster.binaries, 'postgres'), options, {
    ...cluster.runAs,
    detached: true,
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  await once(child, 'spawn');
  child.unref();
  const isRunning = (): boolean => child.exitCode === null && child.signalCode === null;
  return child.pid && (await answers(cluster, port, isRunning)) ? { pid: child.pid, port } : undefined;
}

/** Waits for this cluster to answer on a port, for as long as its server is running. */
async function answers(cluster: Cluster, port: number, isRunning: () => boolean): Promise<boolean> {
  // Loaded here, so that a command that starts no database does not pay for its driver.
  const { Client } = await import('pg');
  const deadline = performance.now() + PATIENCE_MS;
  for (let isLastTry = false; !isLastTry;) {
    isLastTry = !isRunning() || performance.now() > deadline;
    if (isLastTry && HAS_PROC) return false;
    const client = new Client({ connectionString: urlOf(cluster, port), connectionTimeoutMillis: 2000 });
    client.on('error', () => undefined);
    try {
      await client.connect();
      const { rows } = await client.query<{ data_directory: string }>('show data_directory');
      if (rows[0]?.data_directory === cluster.directory) return true;
    } catch {
      // It is still starting, recovering or stopping.
    } finally {
      await client.end();
    }
    await sleep(POLL_MS);
  }
  return false;
}

function urlOf({ password }: Cluster, port: number): string {
  return `postgresql://${SUPERUSER}:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
