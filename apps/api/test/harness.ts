import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Platform } from '@plumbline/api';
import { readBook } from '@plumbline/books';
import { isoDate } from '@plumbline/calendar';
import { backtest } from '@plumbline/engine';
import { folderOf } from '../../../libs/books/test/files';
import { newDatabase } from '../../../libs/event-log/test/databases';

/** The real API on a real PostgreSQL, spoken to over HTTP. */
export class TestPlatform {
  platform: Platform;
  url: string;
  token: string;
  /** Stands for the data folder's secret files. */
  secrets = new Map();

  private constructor(
    readonly databaseUrl: string,
    private readonly options = {},
  ) {}

  static async start(options = {}) {
    const started = new TestPlatform(await newDatabase(), options);
    await started.open();
    return started;
  }

  /** Stops this platform, and returns a way to start copies of it, which is quicker than filling each anew. */
  async frozen() {
    await this.stop();
    return async () => {
      const copy = new TestPlatform(await newDatabase(new URL(this.databaseUrl).pathname.slice(1)), this.options);
      copy.secrets = new Map(this.secrets);
      await copy.open();
      return copy;
    };
  }

  /** Another process on the same store, with the same secrets unless it is given others. */
  async beside(options = {}, secrets = this.secrets) {
    const other = new TestPlatform(this.databaseUrl, { ...this.options, ...options });
    Object.assign(other, { secrets, token: this.token });
    await other.open();
    return other;
  }

  async restart() {
    await this.platform.close();
    await this.open();
  }

  /** The same platform, as a new user. */
  async user(name, roles, more = {}): Promise<TestPlatform> {
    return this.as((await this.post('users', { name, roles, ...more })).token);
  }

  as(token): TestPlatform {
    return Object.assign(Object.create(this), { token });
  }

  post(path, body?) {
    return this.send('POST', path, { body });
  }

  stop() {
    return this.platform.close();
  }

  async request(method, path, { body = undefined, headers = {}, token = this.token } = {}) {
    const isJson = body !== undefined && !(body instanceof FormData);
    const response = await fetch(this.url + path, {
      method,
      body: isJson && typeof body !== 'string' ? JSON.stringify(body) : body,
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
  async send(method, path, options?) {
    const { status, body } = await this.request(method, `/v1/${path}`, options);
    if (status !== 200) throw new Error(`${status} ${body.detail}`);
    return body;
  }

  get(path, query = {}) {
    return this.send('GET', `${path}?${new URLSearchParams(query)}`);
  }

  async list(path, query = {}) {
    const items = [];
    for (let cursor = {}; cursor;) {
      const page = await this.get(path, { limit: 10_000, ...query, ...cursor });
      items.push(...page.items);
      cursor = page.next && { after: page.next, knownAt: page.knownAt };
    }
    return items;
  }

  async import(files, query = {}, headers = {}) {
    return (await this.send('POST', `imports?${new URLSearchParams(query)}`, { body: formOf(files), headers })).files;
  }

  load(files, query = {}) {
    return this.send('POST', `books?${new URLSearchParams(query)}`, { body: formOf(files) });
  }

  async publish(body = {}, headers = {}) {
    return (await this.send('POST', 'publications', { body, headers })).indexes;
  }

  verify(body = {}) {
    return this.post('verifications', body);
  }

  /** Saves a ZIP file that a route gives, and returns its path. */
  async download(path, query = {}) {
    const response = await fetch(`${this.url}/v1/${path}?${new URLSearchParams(query)}`, {
      headers: { authorization: `Bearer ${this.token}` },
    });
    if (!response.ok) throw new Error(`${response.status} ${(await response.json()).detail}`);
    const file = join(folderOf({}), 'extract.zip');
    writeFileSync(file, Buffer.from(await response.arrayBuffer()));
    return file;
  }

  async expectRefusal(command, message) {
    const head = await this.head();
    await expect(command()).rejects.toThrow(message);
    expect(await this.head()).toBe(head);
  }

  async head() {
    return (await this.get('events/head')).position;
  }

  async levels(query = {}) {
    return (await this.list('levels', query)).map(({ date, ticker, level }) => `${ticker} ${date} ${level}`);
  }

  private async open() {
    this.platform = await Platform.start({
      databaseUrl: this.databaseUrl,
      logLevel: 'error',
      isServer: true,
      calculationThreads: 0,
      vault: { read: (name) => this.secrets.get(name), writeSecret: (name, text) => this.secrets.set(name, text) },
      ...this.options,
    });
    this.url = await this.platform.listen(0, '127.0.0.1');
    this.token = await this.platform.ownerToken(this.token);
  }
}

/** Files are lines, or JSON for a definition. */
export function formOf(files) {
  const form = new FormData();
  for (const [name, content] of Object.entries(files)) {
    const text = Array.isArray(content) ? content.join('\n') : JSON.stringify(content, null, 2);
    form.append(name.endsWith('.json') ? 'definition' : 'file', new Blob([text]), name);
  }
  return form;
}

/** A book's levels with no database, in the form of `TestPlatform.levels`. */
export async function backtested(files) {
  const { catalogue, facts } = await readBook(
    folderOf(
      Object.fromEntries(
        Object.entries(files).map(([name, content]) => [name.replace(/^[^/]+\.json$/, 'indexes/$&'), content]),
      ),
    ),
  );
  return [...backtest(catalogue, facts)]
    .flatMap(({ days }) =>
      days.flatMap(({ day, levels }) => levels.map(({ ticker, level }) => `${ticker} ${isoDate(day)} ${level}`)),
    )
    .sort();
}

export async function until(holds) {
  while (!(await holds())) await sleep(50);
}

export const observations = (...rows) => ({ 'prices.csv': ['date,series,value', ...rows] });

/** With no decrement, its level is simply its parent's, rebased. */
export const tracker = (id, parent, changes = {}) => ({
  id,
  name: id,
  methodology: 'decrement',
  currency: 'GBP',
  calendar: 'XLON',
  baseDate: '2024-09-12',
  baseValue: 100,
  decimals: 2,
  carryForwardDays: 1,
  parameters: { parent, rate: 0, daysInYear: 360 },
  ...changes,
});
