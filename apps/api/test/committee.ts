import type { Choice } from '@plumbline/governance';
import type { Json, TestPlatform } from './harness';

/** Three members, and the steps that every governance test takes. The owner is the operator. */
export class Committee {
  private constructor(
    private readonly api: TestPlatform,
    readonly members: TestPlatform[],
  ) {}

  static async of(api: TestPlatform): Promise<Committee> {
    const members = [];
    for (const name of ['first', 'second', 'third']) members.push(await api.user(name, ['committee']));
    return new Committee(api, members);
  }

  /** The same people, on a copy of their platform. */
  on(api: TestPlatform): Committee {
    return new Committee(
      api,
      this.members.map(({ token }) => api.as(token)),
    );
  }

  async propose(index: string, request: object, as = this.api): Promise<string> {
    return (await as.post(`indexes/${index}/proposals`, { reason: 'For the test', ...request })).id;
  }

  vote(member: number, id: string, choice: Choice = 'approve', more: object = {}): Promise<Json> {
    return this.members[member].post(`proposals/${id}/votes`, { choice, reason: 'Considered', ...more });
  }

  async decide(id: string, choice: Choice = 'approve'): Promise<Json> {
    await this.vote(0, id, choice);
    return this.vote(1, id, choice);
  }

  async enact(index: string, request: object): Promise<string> {
    const id = await this.propose(index, request);
    await this.decide(id);
    return id;
  }

  async open(): Promise<string[]> {
    return (await this.api.list('proposals', { open: true })).map(({ id, kind }) => `${id} ${kind}`);
  }
}
