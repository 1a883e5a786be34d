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
  /** The wrong decisions that still stand, newest first. */
  readonly mistakes: Json[] = [];
  /** The proposals that they approved, each of which may have warned them of an outlier. */
  readonly approved: string[] = [];

  /** `steps` is told of each refusal, to show if an index never recovers. */
  constructor(
    private readonly api: TestPlatform,
    private readonly committee: Committee,
    private readonly random: Random,
    private readonly steps: string[],
  ) {}

  /** Returns the proposal's id if it was approved. It may be refused, as one that would stop the index is. */
  async enact(index: string, request: object): Promise<string | undefined> {
    const id = await this.committee.propose(index, request).catch((error) => this.refused(error));
    if (!id) return undefined;
    const status = await this.decide(id, 'approve');
    if (status === 'open') await this.api.post(`proposals/${id}/withdrawal`, { reason: 'It cannot be approved' });
    return status === 'approved' ? id : undefined;
  }

  async misjudge(index: string, request: object): Promise<void> {
    const id = await this.enact(index, request);
    if (id) this.mistakes.unshift({ index, id });
  }

  /** Returns how many proposals were open. */
  async decideOpen(chanceOfDeclining = 0): Promise<number> {
    const open = await this.api.list('proposals', { open: true });
    for (const { id, index, kind } of open) {
      const choice = kind === 'restatement' && this.random.chance(chanceOfDeclining) ? 'reject' : 'approve';
      if ((await this.decide(id, choice)) === 'rejected') this.mistakes.unshift({ index, id });
    }
    return open.length;
  }

  /** The platform may have had it rescinded already, as it does an estimate whose real value has come. */
  async rescind(mistake: Json): Promise<void> {
    const { index, id } = mistake;
    const isGone =
      (await this.enact(index, { kind: 'rescind', proposal: id })) ||
      (await this.api.get(`proposals/${id}`)).rescindedBy;
    if (isGone) this.mistakes.splice(this.mistakes.indexOf(mistake), 1);
  }

  /** A vote is refused once if the proposal has just changed, so the members try again. Returns its status. */
  private async decide(id: string, choice: Choice): Promise<string> {
    for (const member of [0, 1, 2, 0, 1]) {
      const { status } = await this.committee.vote(member, id, choice).catch((error) => {
        this.refused(error);
        return this.api.get(`proposals/${id}`);
      });
      if (status === 'approved') this.approved.push(id);
      if (status !== 'open') return status;
    }
    return 'open';
  }

  private refused(error: Error): undefined {
    this.steps.push(`  refused: ${refusalOf(error)}`);
    return undefined;
  }
}
