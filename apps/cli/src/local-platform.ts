import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { LogLevel, Platform, PlatformOptions } from '@plumbline/api';
import { type DataFolder, EmbeddedPostgres, FolderLock } from '@plumbline/data-folder';
import { say } from './output/messages';
import { countSetting, oidcSettings, type StoreSettings } from './settings';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const POLL_MS = 50;
const POLLS_BEFORE_SAYING_SO = 40;

export interface LocalOptions extends StoreSettings, Pick<PlatformOptions, 'role'> {
  readonly logLevel: LogLevel;
  /** A server ends well on a signal. A single command has been interrupted by it. */
  readonly isServer: boolean;
  /** Asked once the folder is ours. The demo discards a filling that was interrupted. */
  startsAfresh?(): boolean;
  /** Works on the database before the platform starts on it. */
  prepare?(databaseUrl: string): Promise<void>;
}

/** Waits until the folder is ours, or until a server runs on it. Returns the lock, or the server's address. */
export async function takeTurn(folder: DataFolder): Promise<FolderLock | string> {
  for (let polls = 0; ; polls++) {
    const turn = folder.runningServer() ?? FolderLock.tryAcquire(folder);
    if (turn) return turn;
    if (polls === POLLS_BEFORE_SAYING_SO) say(`Waiting for another command on ${folder.path} to finish.`);
    await sleep(POLL_MS);
  }
}

/** The platform, run by this process on a data folder that it holds. It stops what it started, on a signal too. */
export class LocalPlatform {
  private postgres: EmbeddedPostgres | undefined;
  private platform: Platform | undefined;
  private starting: Promise<unknown> = Promise.resolve();
  private stopping: Promise<void> | undefined;

  constructor(
    private readonly folder: DataFolder,
    /** A worker needs none, as it uses only the secrets. */
    private readonly lock: FolderLock | undefined,
    private readonly options: LocalOptions,
  ) {}

  /** Starts the platform and gives it to `use`, then stops it. */
  async run<Result>(use: (platform: Platform, ownerToken: string) => Promise<Result>): Promise<Result> {
    for (const signal of SIGNALS) process.on(signal, this.onSignal);
    try {
      const started = (this.starting = this.start());
      return await use(...(await started));
    } finally {
      await this.stop();
      for (const signal of SIGNALS) process.off(signal, this.onSignal);
    }
  }

  private async start(): Promise<[Platform, string]> {
    const { eventStoreDb, logLevel, isServer, role } = this.options;
    const settings = {
      oidc: oidcSettings(),
      rateLimit: countSetting('PLUMBLINE_RATE_LIMIT', 1_000_000_000),
      drainSeconds: countSetting('PLUMBLINE_DRAIN_SECONDS', 3600),
    };
    if (this.options.startsAfresh?.()) await EmbeddedPostgres.discard(this.folder);
    const databaseUrl = this.options.databaseUrl ?? (this.postgres = await EmbeddedPostgres.start(this.folder)).url;
    if (isServer) this.postgres?.keepRunning();
    await this.options.prepare?.(databaseUrl);
    const { Platform } = await import('./start-platform');
    const vault = this.folder.secrets;
    this.platform = await Platform.start({ ...settings, databaseUrl, eventStoreDb, logLevel, isServer, role, vault });
    // The first key belongs with an API, beside the owner's token.
    if (role === 'worker') return [this.platform, ''];
    const kept = this.folder.ownerToken();
    const token = await this.platform.ownerToken(kept);
    if (token !== kept) this.folder.keepOwnerToken(token);
    return [this.platform, token];
  }

  private stop(): Promise<void> {
    return (this.stopping ??= this.shutDown());
  }

  private async shutDown(): Promise<void> {
    await this.starting.catch(() => undefined);
    if (this.lock) this.folder.withdrawServer();
    try {
      await this.platform?.close();
    } finally {
      await this.postgres?.stop();
      this.lock?.release();
    }
  }

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    void this.stop().finally(() => process.exit(this.options.isServer ? 0 : 128 + constants.signals[signal]));
  };
}
