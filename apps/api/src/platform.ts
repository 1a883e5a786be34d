import { type AddressInfo, isIPv6 } from 'node:net';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { Directory, OWNER } from '@plumbline/access';
import { Keys, refuseIfHalfRestored } from '@plumbline/audit';
import { Jobs } from '@plumbline/jobs';
import { codeOf, messageOf, Refusal } from '@plumbline/refusal';
import { Worker } from '@plumbline/worker';
import { AppModule, type AppOptions } from './app.module';
import { createApplication } from './http/application';
import { serveConsole } from './http/console';
import { EventStreams } from './http/event-streams';
import type { LogLevel } from './http/logging';
import { publishOpenApi } from './http/openapi';
import { OpenStore, type StoreOptions } from './store';

export interface PlatformOptions extends StoreOptions, AppOptions {
  readonly logLevel: LogLevel;
  /** A platform that lives for one command has no console, and takes no part in the queue: it does its own work. */
  readonly isServer: boolean;
  /** The most requests from one address in ten seconds. */
  readonly rateLimit?: number;
  /** How long requests, and then jobs, may go on when it is told to stop. */
  readonly drainSeconds?: number;
}

/** The API, the worker or both, in one process. All that they know is in the store, so any number can share one. */
export class Platform {
  private constructor(
    readonly app: NestFastifyApplication,
    private readonly store: OpenStore,
    private readonly drainMs: number,
  ) {}

  static async start(options: PlatformOptions): Promise<Platform> {
    const { isServer, role, logLevel, rateLimit, drainSeconds = 10 } = options;
    const store = await OpenStore.open(options);
    let platform: Platform | undefined;
    try {
      await refuseIfHalfRestored(store.database);
      const app = await createApplication(AppModule.on(store, options), logLevel, rateLimit);
      platform = new Platform(app, store, drainSeconds * 1000);
      if (isServer && role !== 'worker') {
        publishOpenApi(app);
        await serveConsole(app.getHttpAdapter().getInstance());
      }
      await app.init();
      if (isServer) await app.get(Jobs).openQueue();
      if (isServer && role !== 'api') await app.get(Worker).start();
      return platform;
    } catch (error) {
      await (platform ?? store).close();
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

  /** Requests end first, as they may be waiting for jobs. One that nobody reads would never end, so it is cut off. */
  async close(): Promise<void> {
    const { app } = this;
    const fastify = app.getHttpAdapter().getInstance();
    const timer = setTimeout(() => fastify.server.closeAllConnections(), this.drainMs);
    // A connection that is kept alive falls idle only when its answer has gone.
    const sweep = setInterval(() => fastify.server.closeIdleConnections(), 50);
    try {
      app.get(EventStreams).endAll();
      await fastify.close();
      await app.get(Worker).stop(this.drainMs);
      await app.close();
    } finally {
      clearTimeout(timer);
      clearInterval(sweep);
      await this.store.close();
    }
  }
}
