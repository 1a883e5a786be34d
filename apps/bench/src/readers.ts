import { Agent, get } from 'node:http';
import { Random } from '@plumbline/simulator';

const CLIENTS = 50;

export interface Readings {
  readonly milliseconds: number[];
  errors: number;
}

/** Fifty clients, each of which asks for an index's recent levels again as soon as it has an answer. */
export async function readingWhile(
  { url, token, tickers }: { readonly url: string; readonly token: string; readonly tickers: readonly string[] },
  readings: Readings,
  work: () => Promise<unknown>,
): Promise<void> {
  const agent = new Agent({ keepAlive: true });
  const random = new Random(1);
  const read = (): Promise<boolean> =>
    new Promise((resolve) => {
      const path = `/v1/levels?ticker=${tickers[random.below(tickers.length)] ?? ''}&from=2025-11-24`;
      get(url + path, { agent, headers: { authorization: `Bearer ${token}` } }, (response) =>
        response.resume().on('end', () => resolve(response.statusCode === 200)),
      ).on('error', () => resolve(false));
    });
  // Connecting is not reading.
  await Promise.all(Array.from({ length: CLIENTS }, read));
  const done = new AbortController();
  const client = async (): Promise<void> => {
    while (!done.signal.aborted) {
      const start = performance.now();
      if (!(await read())) readings.errors++;
      readings.milliseconds.push(performance.now() - start);
    }
  };
  await Promise.all([work().finally(() => done.abort()), ...Array.from({ length: CLIENTS }, client)]);
  agent.destroy();
}

export function percentile99({ milliseconds }: Readings): number {
  return milliseconds.toSorted((a, b) => a - b)[Math.floor(milliseconds.length * 0.99)] ?? NaN;
}
