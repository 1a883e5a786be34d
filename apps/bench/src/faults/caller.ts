import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { fingerprint } from '@plumbline/event-log';
import { messageOf } from '@plumbline/refusal';
import type { Random } from '@plumbline/simulator';
import type { Service } from '../deployment';

const PATIENCE_MS = 180_000;

export interface Reply<Answer> {
  /** Absent if the request was refused. */
  readonly answer?: Answer;
  readonly refusal?: string;
  /** The id that the command's events have as their cause. */
  readonly commandId: string;
}

/** A request that has had no definite answer yet. */
interface Pending {
  readonly path: string;
  readonly since: number;
  isSent: boolean;
}

/** A well-behaved client: it sends a request again, to any API and with the same key, until it has a definite answer. */
export class Caller {
  constructor(
    private readonly apis: readonly Service[],
    private readonly random: Random,
    private readonly user: { readonly name: string; readonly token: string },
    /** Shared by all the users. */
    readonly pending: Set<Pending> = new Set(),
  ) {}

  as(user: Caller['user']): Caller {
    return new Caller(this.apis, this.random, user, this.pending);
  }

  /** Throws if it is refused. */
  async must<Answer>(path: string, body?: object): Promise<Required<Omit<Reply<Answer>, 'refusal'>>> {
    const { answer, refusal, commandId } = await this.send<Answer>(path, body);
    if (answer === undefined) throw new Error(`${path} was refused: ${refusal ?? ''}`);
    return { answer, commandId };
  }

  /** With a body it is a command, and without one a read. */
  send<Answer>(path: string, body?: object): Promise<Reply<Answer>> {
    const request = { path, since: Date.now(), isSent: false };
    this.pending.add(request);
    return this.persist<Answer>(request, body).finally(() => this.pending.delete(request));
  }

  private async persist<Answer>(request: Pending, body: object | undefined): Promise<Reply<Answer>> {
    const key = randomUUID();
    const commandId = fingerprint([this.user.name, key]).slice(0, 32);
    let last = 'no API is up';
    for (let tries = 0; Date.now() < request.since + PATIENCE_MS; tries++) {
      if (tries > 0) await sleep(100);
      const url = this.apis[this.random.below(this.apis.length)]?.url;
      if (url === undefined) continue;
      request.isSent = true;
      try {
        const response = await fetch(`${url}/v1/${request.path}`, this.requestOf(key, body));
        const answer = (await response.json()) as Answer & { detail?: string };
        if (response.ok) return { answer, commandId };
        last = `${response.status} ${answer.detail ?? ''}`;
        if (response.status < 500 && !last.endsWith('try again')) return { refusal: last, commandId };
      } catch (error) {
        last = messageOf(error);
      }
      request.isSent = false;
    }
    throw new Error(`${request.path} had no answer in ${PATIENCE_MS / 1000} seconds: ${last}`);
  }

  private requestOf(key: string, body: object | undefined): RequestInit {
    const headers = { authorization: `Bearer ${this.user.token}`, 'idempotency-key': key };
    const signal = AbortSignal.timeout(PATIENCE_MS);
    if (body === undefined) return { headers, signal };
    if (body instanceof FormData) return { method: 'POST', headers, body, signal };
    return {
      method: 'POST',
      headers: { ...headers, 'content-type': 'application/json' },
      body: JSON.stringify(body),
      signal,
    };
  }
}
