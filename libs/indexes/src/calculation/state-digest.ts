import { hash } from 'node:crypto';
import type { Day } from '@plumbline/calendar';
import { type IndexState, runIndex, type RunRequest, type RunResult } from '@plumbline/engine';

export interface DigestRequest extends RunRequest {
  /** Index days whose states are wanted only as digests, which cost far less to send from another thread. */
  readonly digestsAt?: readonly Day[];
}

export interface DigestResult extends RunResult {
  readonly digests?: ReadonlyMap<Day, string>;
}

/** What a publication records of the state after it: the SHA-256 of its canonical JSON. */
export function stateDigest(state: IndexState): string {
  return new StateText().digestOf(state);
}

export function runWithDigests(request: DigestRequest): DigestResult {
  const { digestsAt = [], keepStatesAt = [] } = request;
  if (digestsAt.length === 0) return runIndex(request);
  const result = runIndex({ ...request, keepStatesAt: [...keepStatesAt, ...digestsAt].sort((a, b) => a - b) });
  const text = new StateText();
  const digested = result.states.filter(({ day }) => digestsAt.includes(day));
  return {
    ...result,
    digests: new Map(digested.map((state) => [state.day, text.digestOf(state)])),
    states: result.states.filter(
      (state) => keepStatesAt.includes(state.day) || !digested.includes(state) || state === result.states.at(-1),
    ),
  };
}

/** Writes RFC 8785 text. Most of a state is carried over from the day before, and such a list is written only once. */
class StateText {
  private readonly lists = new WeakMap<readonly unknown[], string>();
  /** The items of a list nearly always have the same keys. */
  private shape: { keys: readonly string[]; sorted: readonly (readonly [key: string, label: string])[] }[] = [];

  digestOf(state: IndexState): string {
    return hash('sha256', this.of(state, 0));
  }

  private of(value: unknown, depth: number): string {
    if (typeof value === 'number') return Number.isFinite(value) ? String(value) : 'null';
    if (typeof value !== 'object' || value === null) return value === undefined ? 'null' : JSON.stringify(value);
    if (Array.isArray(value)) return this.ofList(value, depth);
    let text = '';
    for (const [key, label] of this.keysOf(value, depth)) {
      const item = (value as Record<string, unknown>)[key];
      if (item !== undefined) text += (text && ',') + label + this.of(item, depth + 1);
    }
    return `{${text}}`;
  }

  private ofList(list: readonly unknown[], depth: number): string {
    let text = this.lists.get(list);
    if (text === undefined) {
      text = list.some((item) => typeof item === 'object')
        ? `[${list.map((item) => this.of(item, depth + 1)).join()}]`
        : JSON.stringify(list);
      this.lists.set(list, text);
    }
    return text;
  }

  private keysOf(value: object, depth: number): readonly (readonly [string, string])[] {
    const [keys, last] = [Object.keys(value), this.shape[depth]];
    if (last?.keys.length === keys.length && last.keys.every((key, at) => key === keys[at])) return last.sorted;
    const sorted = keys.toSorted().map((key) => [key, `${JSON.stringify(key)}:`] as const);
    this.shape[depth] = { keys, sorted };
    return sorted;
  }
}
