import { setImmediate } from 'node:timers/promises';

/**
 * Gathers the requests of one turn of the event loop, and gives all of a group the answer of one `load`. That starts
 * after the last of them was made, so nobody gets a stale answer.
 */
export function batched<Request, Answer>(
  load: (requests: readonly [Request, ...Request[]]) => Promise<Answer>,
  groupOf: (request: Request) => string = () => '',
): (request: Request) => Promise<Answer> {
  const open = new Map<string, { readonly requests: Request[]; readonly answer: Promise<Answer> }>();
  return (request) => {
    const group = groupOf(request);
    const batch = open.get(group);
    if (batch) {
      batch.requests.push(request);
      return batch.answer;
    }
    const requests: [Request, ...Request[]] = [request];
    const answer = setImmediate().then(() => {
      open.delete(group);
      return load(requests);
    });
    open.set(group, { requests, answer });
    return answer;
  };
}

/** The same, for a question that is always the same. */
export function shared<Answer>(load: () => Promise<Answer>): () => Promise<Answer> {
  const ask = batched<undefined, Answer>(load);
  return () => ask(undefined);
}

const GROUP_SIZE = 25;

/** Maps a few items at a time: enough for them to share their queries, and few enough to bound their memory. */
export async function mapInGroups<Item, Result>(
  items: readonly Item[],
  map: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let start = 0; start < items.length; start += GROUP_SIZE)
    results.push(...(await Promise.all(items.slice(start, start + GROUP_SIZE).map(map))));
  return results;
}

/** Runs pieces of work one after another, in the order in which they come. */
export class SerialQueue {
  private last: Promise<unknown> = Promise.resolve();

  run<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(work);
    this.last = result.catch(() => undefined);
    return result;
  }

  async idle(): Promise<void> {
    await this.last;
  }
}
