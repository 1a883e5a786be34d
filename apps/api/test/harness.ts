import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Role } from '@plumbline/access';
import { Platform, type PlatformOptions } from '@plumbline/api';
import type { PublicationOutcome } from '@plumbline/indexes';
import type { Verification } from '@plumbline/seals';
import { folderOf } from '../../../libs/books/test/files';
import { newDatabase, templateOf } from '../../../libs/event-log/test/databases';
import type { Files } from './books';
import { captureLog } from './server-log';

export { backtested, observations, tracker } from './books';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- The shape of an answer is what a test asserts.
export type Json = any;
type Query = Record<string, string | number | boolean>;
type Options = Partial<PlatformOptions>;

interface RequestOptions {
  readonly body?: unknown;
  readonly headers?: Record<string, string>;
  readonly token?: string;
}

/** The real API on a real PostgreSQL, spoken to over HTTP. */
export class TestPlatform {
  platform!: Platform;
  url!: string;
  token!: string;
  /** Stands for the data folder's secret files. */
  secrets = new Map<string, string>();

  private constructor(
    readonly databaseUrl: string,
    private readonly options: Options = {},
  ) {}

  /** On an empty log. Its tables are copied from a database whose migrations ran once for the whole run. */
  static async start(options: Options = {}): Promise<TestPlatform> {
    const migrated = await templateOf('migrated', async (url) =>
      (await new TestPlatform(url, { role: 'api' }).boot()).close(),
    );
    return new TestPlatform(await newDatabase(migrated), options).open();
  }

  /** Stops this platform, and returns a way to start copies of it, which is quicker than filling each anew. */
  async frozen(): Promise<() => Promise<TestPlatform>> {
    await this.stop();
    return async () => {
      const copy = new TestPlatform(await newDatabase(new URL(this.databaseUrl).pathname.slice(1)), this.options);
      copy.secrets = new Map(this.secrets);
      return copy.open();
    };
  }

  /** Another process on the same store, with the same secrets unless it is given others. */
  beside(options: Options = {}, secrets = this.secrets): Promise<TestPlatform> {
    const other = new TestPlatform(this.databaseUrl, { ...this.options, ...options });
    return Object.assign(other, { secrets, token: this.token }).open();
  }

  async restart(): Promise<void> {
    await this.platform.close();
    await this.open();
  }

  /** The same platform, as a new user. */
  async user(name: string, roles: Role[], more: object = {}): Promise<TestPlatform> {
    return this.as((await this.post('users', { name, roles, ...more })).token);
  }

  as(token: string): TestPlatform {
    return Object.assign(Object.create(this), { token });
  }

  post(path: string, body?: object): Promise<Json> {
    return this.send('POST', path, { body });
  }

  stop(): Promise<void> {
    return this.platform.close();
  }

  async request(
    method: string,
    path: string,
    { body, headers = {}, token = this.token }: RequestOptions = {},
  ): Promise<{ status: number; headers: Headers; body: Json }> {
    const isJson = body !== undefined && !(body instanceof FormData);
    const response = await fetch(this.url + path, {
      method,
      body: body instanceof FormData || typeof body === 'string' ? body : JSON.stringify(body),
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(isJson && { 'content-type': 'application/json' }),
        ...headers,
      },
    });
    const text = await response.text();
    const isAnswerJson = /application\/(problem\+)?json/.test(response.headers.get('content-type') ?? '');
    return { status: response.status, headers: response.headers, body: isAnswerJson ? JSON.parse(text) : text };
  }

  /** The answer's body. A refusal is thrown, as "409 the cause". */
  async send(method: string, path: string, options?: RequestOptions): Promise<Json> {
    const { status, body } = await this.request(method, `/v1/${path}`, options);
    if (status !== 200) throw new Error(`${status} ${body.detail}`);
    return body;
  }

  get(path: string, query: Query = {}): Promise<Json> {
    return this.send('GET', withQuery(path, query));
  }

  async list(path: string, query: Query = {}): Promise<Json[]> {
    const items = [];
    for (let cursor: Query | undefined = {}; cursor;) {
      const page: Json = await this.get(path, { limit: 10_000, ...query, ...cursor });
      items.push(...page.items);
      cursor = page.next && { after: page.next, knownAt: page.knownAt };
    }
    return items;
  }

  async import(files: Files, query: Query = {}, headers: Record<string, string> = {}): Promise<Json[]> {
    return (await this.send('POST', withQuery('imports', query), { body: formOf(files), headers })).files;
  }

  load(files: Files, query: Query = {}): Promise<Json> {
    return this.send('POST', withQuery('books', query), { body: formOf(files) });
  }

  async publish(body: object = {}, headers: Record<string, string> = {}): Promise<PublicationOutcome[]> {
    return (await this.send('POST', 'publications', { body, headers })).indexes;
  }

  verify(body: object = {}): Promise<Verification> {
    return this.post('verifications', body);
  }

  /** Saves a ZIP file that a route gives, and returns its path. */
  async download(path: string, query: Query = {}): Promise<string> {
    const response = await fetch(`${this.url}/v1/${withQuery(path, query)}`, {
      headers: { authorization: `Bearer ${this.token}` },
    });
    if (!response.ok) throw new Error(`${response.status} ${((await response.json()) as Json).detail}`);
    const file = join(folderOf({}), 'extract.zip');
    writeFileSync(file, Buffer.from(await response.arrayBuffer()));
    return file;
  }

  /** The command is refused, and appends nothing. */
  async expectRefusal(command: () => Promise<unknown>, message: string | RegExp): Promise<void> {
    const head = await this.head();
    await expect(command()).rejects.toThrow(message);
    expect(await this.head()).toBe(head);
  }

  async head(): Promise<number> {
    return (await this.get('events/head')).position;
  }

  async levels(query: Query = {}): Promise<string[]> {
    return (await this.list('levels', query)).map(({ date, ticker, level }) => `${ticker} ${date} ${level}`);
  }

  private boot(): Promise<Platform> {
    return Platform.start({
      databaseUrl: this.databaseUrl,
      logLevel: 'error',
      isServer: true,
      calculationThreads: 0,
      vault: { read: (name) => this.secrets.get(name), writeSecret: (name, text) => this.secrets.set(name, text) },
      ...this.options,
    }).finally(captureLog);
  }

  private async open(): Promise<this> {
    this.platform = await this.boot();
    this.url = await this.platform.listen(0, '127.0.0.1');
    this.token = await this.platform.ownerToken(this.token);
    return this;
  }
}

/** Fills one platform before the tests of the enclosing block. The function that it returns starts a copy of it. */
export function filledOnce(
  fill: (api: TestPlatform) => Promise<unknown>,
  options: Options = {},
): () => Promise<TestPlatform> {
  let startCopy: () => Promise<TestPlatform>;
  beforeAll(async () => {
    const api = await TestPlatform.start(options);
    try {
      await fill(api);
    } finally {
      startCopy = await api.frozen();
    }
  });
  return () => startCopy();
}

function withQuery(path: string, query: Query): string {
  return `${path}?${new URLSearchParams(query as Record<string, string>)}`;
}

export function formOf(files: Files): FormData {
  const form = new FormData();
  for (const [name, content] of Object.entries(files)) {
    const text = Array.isArray(content) ? content.join('\n') : JSON.stringify(content, null, 2);
    form.append(name.endsWith('.json') ? 'definition' : 'file', new Blob([text]), name);
  }
  return form;
}

export async function until(holds: () => boolean | Promise<boolean>): Promise<void> {
  while (!(await holds())) await sleep(50);
}
