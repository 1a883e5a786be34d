import { openAsBlob } from 'node:fs';
import { access, constants, readFile, stat } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import type { Problem, StreamLine } from '@plumbline/api';
import { fileTooLarge, LIMITS, type Source, unreadable } from '@plumbline/books';
import { messageOf } from '@plumbline/refusal';
import { clearProgress, showProgress } from './output/messages';

export type Parameters = Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;

interface Page<Item> {
  readonly items: Item[];
  readonly next?: string;
  readonly knownAt: number;
}

interface AboutFile {
  readonly warnings: readonly string[];
}

const PAGE_SIZE = 10_000;

/** The HTTP API, as the commands use it. A problem document becomes an error with its detail. */
export class Client {
  /** The position that the latest read was answered at. */
  knownAt: number | undefined;

  constructor(
    readonly url: string,
    private readonly token: string | undefined,
  ) {}

  /** The same API, as someone else. */
  as(token: string): Client {
    return new Client(this.url, token);
  }

  async get<Answer>(path: string, parameters: Parameters = {}): Promise<Answer> {
    const answer = (await (await this.send(path, parameters, {})).json()) as Answer & { knownAt?: number };
    this.knownAt = answer.knownAt ?? this.knownAt;
    return answer;
  }

  async download(path: string, parameters: Parameters = {}): Promise<Buffer> {
    return Buffer.from(await (await this.send(path, parameters, {})).arrayBuffer());
  }

  /** A file that takes time to make. It shows the progress, and returns what the API says about the file too. */
  async made(path: string, parameters: Parameters): Promise<{ content: Buffer; about?: AboutFile }> {
    const response = await this.send(path, parameters, { headers: { accept: 'application/x-ndjson, */*' } });
    if (!response.body || !response.headers.get('content-type')?.includes('ndjson'))
      return { content: Buffer.from(await response.arrayBuffer()) };
    const pieces: Buffer[] = [];
    const about = await resultOf<AboutFile>(Readable.fromWeb(response.body), pieces);
    return { content: Buffer.concat(pieces), about };
  }

  async stream(path: string): Promise<Readable> {
    const { body } = await this.send(path, {}, {});
    return body ? Readable.fromWeb(body) : Readable.from([]);
  }

  async list<Item>(path: string, parameters: Parameters = {}): Promise<Item[]> {
    return (await this.wholeList<Item>(path, parameters)).items;
  }

  /** The items of every page, all as known when the first was read, with whatever else that page says. */
  async wholeList<Item, More = object>(path: string, parameters: Parameters): Promise<Page<Item> & More> {
    const first = await this.get<Page<Item> & More>(path, { ...parameters, limit: PAGE_SIZE });
    const pages = [first.items];
    for (let after = first.next; after !== undefined;) {
      const page = await this.get<Page<Item>>(path, { ...parameters, after, knownAt: first.knownAt, limit: PAGE_SIZE });
      pages.push(page.items);
      after = page.next;
    }
    return { ...first, items: pages.flat(), next: undefined };
  }

  /** Sends a command, and shows its progress until it answers. */
  async command<Answer>(path: string, body?: object, parameters: Parameters = {}): Promise<Answer> {
    const isJson = body !== undefined && !(body instanceof FormData || body instanceof Blob);
    const response = await this.send(path, parameters, {
      method: 'POST',
      headers: {
        accept: 'application/x-ndjson, application/json',
        ...(isJson && { 'content-type': 'application/json' }),
        ...(body instanceof Blob && { 'content-type': 'application/octet-stream' }),
      },
      body: isJson ? JSON.stringify(body) : body,
    });
    if (!response.body || !response.headers.get('content-type')?.includes('ndjson'))
      return (await response.json()) as Answer;
    return resultOf(Readable.fromWeb(response.body));
  }

  private async send(
    path: string,
    parameters: Parameters,
    init: Omit<RequestInit, 'headers'> & { headers?: Record<string, string> },
  ): Promise<Response> {
    const url = new URL(`${this.url.replace(/\/+$/, '')}/v1/${path}`);
    for (const [name, value] of Object.entries(parameters)) {
      for (const each of [value ?? []].flat()) url.searchParams.append(name, String(each));
    }
    const headers = { ...init.headers, ...(this.token && { authorization: `Bearer ${this.token}` }) };
    const response = await fetch(url, { ...init, headers, redirect: 'error' }).catch((error: unknown) => {
      throw new Error(`cannot reach the API at ${url.origin}: ${messageOf((error as Error).cause ?? error)}`);
    });
    if (response.ok) return response;
    const problem = (await response.json().catch(() => ({}))) as Partial<Problem>;
    throw new Error(problem.detail ?? `${url.origin} answered ${response.status} ${response.statusText}`);
  }
}

async function resultOf<Answer>(input: Readable, pieces: Buffer[] = []): Promise<Answer> {
  const last = await lastLineOf(input, pieces);
  clearProgress();
  if (last && 'result' in last) return last.result as Answer;
  if (last && 'problem' in last) throw new Error(last.problem.detail);
  throw new Error('the connection ended before the answer came; it is safe to run the command again');
}

async function lastLineOf(input: Readable, pieces: Buffer[]): Promise<StreamLine | undefined> {
  let line: StreamLine | undefined;
  try {
    for await (const text of createInterface({ input })) {
      line = JSON.parse(text) as StreamLine;
      if ('progress' in line) showProgress(line.progress);
      if ('piece' in line) pieces.push(Buffer.from(line.piece, 'base64'));
    }
  } catch {
    // A stream that breaks off is told by its last line being no answer.
  }
  return line;
}

/** Files as a multipart body. They are streamed from disk as the request goes out. */
export async function formOf(parts: Readonly<Record<string, readonly Source[]>>): Promise<FormData> {
  const form = new FormData();
  for (const [field, sources] of Object.entries(parts)) {
    for (const { name, path } of sources) {
      try {
        await access(path, constants.R_OK);
        const file = await stat(path);
        if (file.size > LIMITS.fileBytes) throw fileTooLarge(name);
        // A pipe can be read only once, and has no size to announce.
        form.append(field, file.isFile() ? await openAsBlob(path) : new Blob([await readFile(path)]), name);
      } catch (error) {
        throw unreadable(name, error);
      }
    }
  }
  return form;
}
