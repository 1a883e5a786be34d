import type { Choice } from '@plumbline/governance';
import type { Random } from '@plumbline/simulator';
import type { Committee } from '../committee';
import type { Json, TestPlatform } from '../harness';

/** A refusal that says why. Anything else is a fault of the platform. */
function refusalOf(error: Error): string {
  if (!/^(400|409) \S/.test(error.message)) throw error;
  return error.message;
}

/** The committee: it takes wrong decisions, declines right restatements, and rescinds both. */
export class Members {
  /** The latest refusals, to show if an index never recovers. */
  readonly refusals: string[] = [];

  constructor(
    private readonly api: TestPlatform,
    private readonly committee: Committee,
    private readonly random: Random,
  ) {}

  /** The decision may be refused, as one that would stop the index is. */
  async enact(index: string, request: object): Promise<void> {
    const id = await this.committee.propose(index, request).catch((error) => void this.refusals.push(refusalOf(error)));
    if (!id || (await this.decide(id, 'approve'))) return;
    await this.api.post(`proposals/${id}/withdrawal`, { reason: 'It cannot be approved' });
  }

  /** Returns how many proposals were open. */
  async decideOpen(chanceOfDeclining = 0): Promise<number> {
    const open = await this.api.list('proposals', { open: true });
    for (const { id, kind } of open)
      await this.decide(id, kind === 'restatement' && this.random.chance(chanceOfDeclining) ? 'reject' : 'approve');
    return open.length;
  }

  /** The wrong decisions that still stand, newest first. */
  async mistakes(): Promise<Json[]> {
    const isWrong = ({ kind, status }) =>
      kind === 'restatement'
        ? status === 'rejected'
        : status === 'approved' && !['launch', 'rebalance', 'rescind'].includes(kind);
    const standing = [];
    for (const { id } of (await this.api.list('proposals')).filter(isWrong)) {
      const proposal = await this.api.get(`proposals/${id}`);
      if (!proposal.rescindedBy) standing.unshift(proposal);
    }
    return standing;
  }

  rescind({ index, id }: Json): Promise<void> {
    return this.enact(index, { kind: 'rescind', proposal: id });
  }

  /** A vote is refused once if the proposal has just changed, so the members try again. Returns whether it closed. */
  private async decide(id: string, choice: Choice): Promise<boolean> {
    for (const member of [0, 1, 2, 0, 1]) {
      if ((await this.api.get(`proposals/${id}`)).status !== 'open') return true;
      await this.committee.vote(member, id, choice).catch((error) => this.refusals.push(refusalOf(error)));
    }
    return (await this.api.get(`proposals/${id}`)).status !== 'open';
  }
}
