import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DataFolder, EmbeddedPostgres, SecretFolder } from '@plumbline/data-folder';
import { Client } from '../../cli/src/client';
import { inScratchFolder } from './measure';
import { PLUMBLINE } from './processes';

const STARTS = 20;

/** One process of the product. */
export class Service {
  /** Absent until it is ready, and once it has ended. */
  url: string | undefined;
  /** What it last said, each time that it ended unasked. */
  readonly crashes: string[] = [];
  private child: ChildProcess | undefined;

  constructor(
    readonly name: string,
    private readonly args: readonly string[],
    private readonly env: NodeJS.ProcessEnv,
  ) {}

  get peakMebibytes(): number {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${this.child?.pid ?? 0}/status`, 'utf8'))?.[1]) / 1024;
  }

  /** A process that finds PostgreSQL down refuses to start, so it is started again, as a supervisor would. */
  async start(): Promise<this> {
    let failure: string | undefined;
    for (let starts = 0; starts < STARTS; starts++) {
      if ((failure = await this.launch()) === undefined) return this;
      await sleep(250);
    }
    throw new Error(`${this.name} did not start: ${failure ?? ''}`);
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    const { child } = this;
    this.child = this.url = undefined;
    if (child?.kill(signal)) await once(child, 'close');
  }

  private launch(): Promise<string | undefined> {
    const child = spawn(process.execPath, [PLUMBLINE, ...this.args, '--port', '0'], {
      env: this.env,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    this.child = child;
    let said = '';
    return new Promise((resolve) => {
      child.stderr.setEncoding('utf8').on('data', (text: string) => {
        said = (said + text).slice(-4000);
        const url = /^Plumbline is .*? at (http:\/\/[\d.:]+)/m.exec(text)?.[1];
        if (url === undefined || this.child !== child) return;
        this.url = url;
        resolve(undefined);
      });
      child.on('close', () => {
        if (this.child === child && this.url !== undefined) this.crashes.push(said);
        if (this.child === child) this.child = this.url = undefined;
        resolve(said);
      });
    });
  }
}

/** The layout of docker-compose.yml without its containers: a PostgreSQL, and processes that share it and their secrets. */
export class Deployment {
  readonly services: Service[] = [];

  private constructor(
    readonly folder: string,
    readonly postgres: EmbeddedPostgres,
  ) {}

  static run<Result>(use: (deployment: Deployment) => Promise<Result>): Promise<Result> {
    return inScratchFolder(async (folder) => {
      const deployment = new Deployment(folder, await EmbeddedPostgres.start(DataFolder.open(folder)));
      deployment.postgres.keepRunning();
      try {
        return await use(deployment).finally(() => deployment.refuseCrashes());
      } finally {
        await Promise.all(deployment.services.map((service) => service.stop()));
        await deployment.postgres.stop();
      }
    });
  }

  get ownerToken(): string {
    return new SecretFolder(join(this.folder, 'secrets')).read('owner.token') ?? '';
  }

  add(role: 'api' | 'worker'): Promise<Service> {
    const name = `${role}-${this.services.length + 1}`;
    const service = new Service(name, role === 'api' ? ['serve', '--no-worker'] : ['worker'], {
      PATH: process.env.PATH,
      DATABASE_URL: this.postgres.url,
      PLUMBLINE_DATA: join(this.folder, name),
      PLUMBLINE_SECRETS: join(this.folder, 'secrets'),
      PLUMBLINE_LOG_LEVEL: 'warn',
      PLUMBLINE_RATE_LIMIT: '1000000',
      NODE_OPTIONS: process.env.NODE_OPTIONS,
    });
    this.services.push(service);
    return service.start();
  }

  private refuseCrashes(): void {
    for (const { name, crashes } of this.services)
      if (crashes[0] !== undefined) throw new Error(`${name} ended unasked: ${crashes[0]}`);
  }

  clientOf({ url = '' }: Service): Client {
    return new Client(url, this.ownerToken);
  }
}
