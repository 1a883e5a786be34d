import type { AddressInfo } from 'node:net';
import { isIPv6 } from 'node:net';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { Directory, type OidcSettings, OWNER } from '@plumbline/access';
import { Keys, type Vault } from '@plumbline/audit';
import { Database } from '@plumbline/event-log';
import { DEFAULT_CALCULATION_THREADS } from '@plumbline/indexes';
import { codeOf, messageOf, Refusal } from '@plumbline/refusal';
import { DeliveryRunner } from '@plumbline/worker';
import { AppModule, FEATURES } from './app.module';
import { createApplication } from './http/application';
import { serveConsole } from './http/console';
import type { LogLevel } from './http/logging';
import { publishOpenApi } from './http/openapi';

export interface PlatformOptions {
  readonly databaseUrl: string;
  readonly logLevel: LogLevel;
  /** Serves the console and the API's docs, and delivers files. A platform that lives for one command does none of that. */
  readonly isServer: boolean;
  readonly calculationThreads?: number;
  readonly oidc?: OidcSettings;
  /** The most requests from one address in ten seconds. */
  readonly rateLimit?: number;
  /** Holds the private signing keys, and the destinations of files. */
  readonly vault: Vault;
}

const DRAIN_MS = 5000;

/** The API and the worker in one process, on one database. */
export class Platform {
  private constructor(
    readonly app: NestFastifyApplication,
    private readonly database: Database,
  ) {}

  static async start(options: PlatformOptions): Promise<Platform> {
    const database = await Database.open(options.databaseUrl, FEATURES);
    try {
      const module = AppModule.on(
        database,
        options.calculationThreads ?? DEFAULT_CALCULATION_THREADS,
        options.oidc,
        options.vault,
      );
      const app = await createApplication(module, options.logLevel, options.rateLimit);
      if (options.isServer) {
        publishOpenApi(app);
        await serveConsole(app.getHttpAdapter().getInstance());
      }
      await app.init();
      if (options.isServer) app.get(DeliveryRunner).start();
      return new Platform(app, database);
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  /** Returns an address at which this machine reaches the API. Port 0 takes any free one. */
  async listen(port: number, host: string): Promise<string> {
    const fastify = this.app.getHttpAdapter().getInstance();
    try {
      await fastify.listen({ port, host });
    } catch (error) {
      if (codeOf(error) === 'EADDRINUSE')
        throw new Refusal('conflict', `port ${port} is in use; name another with --port`);
      throw new Refusal('unavailable', `cannot listen on ${host}, port ${port}: ${messageOf(error)}`);
    }
    const { address, port: bound } = fastify.server.address() as AddressInfo;
    const reachable = address === '0.0.0.0' ? '127.0.0.1' : address === '::' ? '::1' : address;
    return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${bound}`;
  }

  /** On first use, this gives the log its owner and its signing key. */
  async ownerToken(kept?: string): Promise<string> {
    const token = await this.app.get(Directory).ownerToken(kept);
    await this.app.get(Keys).begin(OWNER.name);
    return token;
  }

  /** Gives requests in flight a few seconds. Closing would otherwise wait for ever on a response that nobody reads. */
  async close(): Promise<void> {
    const { server } = this.app.getHttpAdapter().getInstance();
    const timer = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
    try {
      await this.app.close();
    } finally {
      clearTimeout(timer);
      await this.database.close();
    }
  }
}
