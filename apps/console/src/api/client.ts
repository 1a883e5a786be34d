import type { components, paths } from './schema';
import { storedToken } from './session';

export type Schema<Name extends keyof components['schemas']> = components['schemas'][Name];

type AnswerOf<Operation> = Operation extends { responses: { 200: { content: { 'application/json': infer Answer } } } }
  ? Answer
  : never;
type BodyOf<Operation> = Operation extends { requestBody: { content: { 'application/json': infer Body } } }
  ? Body
  : never;

export type Path = keyof paths;
export type Read<P extends Path> = AnswerOf<paths[P]['get']>;
export type Item<P extends Path> = Read<P> extends { items: (infer Each)[] } ? Each : never;

/** Those that the path names fill it in. The others make the query, where an empty one is left out. */
export type Parameters = Readonly<Record<string, string | number | boolean | undefined>>;

export type Progress = (message: string) => void;

export class Refused extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message.charAt(0).toUpperCase() + message.slice(1));
  }
}

async function send(path: Path, parameters: Parameters, init: RequestInit = {}): Promise<Response> {
  const url = new URL(
    path.replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent(parameters[name] ?? '')),
    location.origin,
  );
  for (const [name, value] of Object.entries(parameters)) {
    if (value !== undefined && value !== '' && !path.includes(`{${name}}`)) url.searchParams.set(name, String(value));
  }
  const headers = new Headers(init.headers);
  headers.set('authorization', `Bearer ${storedToken() ?? ''}`);
  const response = await fetch(url, { ...init, headers }).catch(() =>
    Promise.reject(new Refused('the server cannot be reached', 0)),
  );
  if (response.ok) return response;
  const { detail } = (await response.json().catch(() => ({}))) as { detail?: string };
  throw new Refused(detail ?? `the server answered ${response.status}`, response.status);
}

export async function read<P extends Path>(path: P, parameters: Parameters = {}): Promise<Read<P>> {
  return (await (await send(path, parameters)).json()) as Read<P>;
}

/** Every page, all as known when the first was read. */
export async function list<P extends Path>(path: P, parameters: Parameters = {}): Promise<Item<P>[]> {
  const pages: Item<P>[][] = [];
  for (let cursor: Parameters | undefined = {}; cursor;) {
    const response: Response = await send(path, { ...parameters, ...cursor, limit: 10_000 });
    const { items, next, knownAt } = (await response.json()) as { items: Item<P>[]; next?: string; knownAt: number };
    pages.push(items);
    cursor = next === undefined ? undefined : { after: next, knownAt };
  }
  return pages.flat();
}

export async function command<P extends Path>(
  path: P,
  parameters: Parameters,
  body: BodyOf<paths[P]['post']> | FormData | Blob | undefined,
  progress?: Progress,
): Promise<AnswerOf<paths[P]['post']>> {
  const isRaw = body instanceof FormData || body instanceof Blob;
  const type = body instanceof Blob ? 'application/octet-stream' : 'application/json';
  const response = await send(path, parameters, {
    method: 'POST',
    headers: { accept: 'application/x-ndjson', ...(!(body instanceof FormData) && { 'content-type': type }) },
    body: isRaw ? body : JSON.stringify(body ?? {}),
  });
  return (await answerOf(response, progress)) as AnswerOf<paths[P]['post']>;
}

async function answerOf(response: Response, progress?: Progress): Promise<unknown> {
  if (!response.body || !response.headers.get('content-type')?.includes('ndjson')) return response.json();
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = (rest + piece.value).split('\n');
    rest = lines.pop() ?? '';
    for (const text of lines) {
      const line = JSON.parse(text) as { progress: string } | { result: unknown } | { problem: Schema<'Problem'> };
      if ('result' in line) return line.result;
      if ('problem' in line) throw new Refused(line.problem.detail, line.problem.status);
      progress?.(line.progress);
    }
  }
  throw new Refused('the connection ended before the answer came; look at the audit trail before you try again', 0);
}

/** A plain link cannot carry the token, so the file is fetched and then saved. */
export async function download(path: Path, parameters: Parameters, name: string): Promise<void> {
  const href = URL.createObjectURL(await (await send(path, parameters)).blob());
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
