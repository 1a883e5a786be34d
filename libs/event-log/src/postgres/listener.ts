import { Client, type ClientConfig, escapeIdentifier } from 'pg';

const RECONNECT_MS = 500;

/** Hears one channel of notifications, on a connection that it makes again when it drops. Some are lost meanwhile. */
export class Listener {
  private client: Client | undefined;
  private retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly config: ClientConfig,
    private readonly channel: string,
    private readonly hear: (text: string) => void,
  ) {}

  async connect(): Promise<void> {
    const client = (this.client = new Client(this.config));
    const lost = (): void => {
      if (this.client !== client) return;
      void this.close();
      this.retry = setTimeout(() => void this.connect(), RECONNECT_MS);
    };
    client.on('error', lost).on('notification', ({ payload = '' }) => this.hear(payload));
    try {
      await client.connect();
      await client.query(`listen ${escapeIdentifier(this.channel)}`);
    } catch {
      lost();
    }
  }

  async close(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    clearTimeout(this.retry);
    await client?.end();
  }
}
