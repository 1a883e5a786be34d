import { Injectable } from '@nestjs/common';
import { latestDefinition, type TermsOf } from '@plumbline/engine';
import { canonicalJson, type Origin } from '@plumbline/event-log';
import { IndexRepository } from '@plumbline/indexes';
import { withStatedRevision } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import { ProposalRevised } from '../events';
import { abridged } from '../impact/impact';
import { Previews } from '../impact/previews';
import { onLatestVersion } from './amendments';
import type { GovernanceState } from './governance-state';
import { attributionOf, type Proposal } from './proposal.aggregate';
import { ProposalRepository, type UnitOfWork } from './proposal.repository';

/** Keeps an open methodology proposal on top of the latest version, so that approving it undoes no other decision. */
@Injectable()
export class OpenAmendments {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly proposals: ProposalRepository,
    private readonly previews: Previews,
  ) {}

  /** Why a decision taken since it was opened keeps it from being approved, if one does. */
  async conflictOf(governance: GovernanceState, proposal: Proposal): Promise<string | undefined> {
    const outcome = await this.rebased(governance, proposal);
    return outcome instanceof Refusal ? outcome.message : undefined;
  }

  /** The votes lapse even if no level differs: they were for another definition. Returns whether it appended. */
  async reviseIfOvertaken(unitOfWork: UnitOfWork, proposal: Proposal, origin: Origin): Promise<boolean> {
    const terms = await this.rebased(unitOfWork, proposal);
    if (!terms || terms instanceof Refusal) return false;
    const { id, index, reason, proposers } = proposal;
    const impact = abridged((await this.previews.of(unitOfWork, terms, attributionOf(proposal))).impact);
    await unitOfWork.append([ProposalRevised.of({ id, index, terms, reason, proposers, impact })], origin);
    return true;
  }

  /** Undefined if its terms can stay. They are worked out from its opening, which every release has recorded. */
  private async rebased(
    { index, rules }: GovernanceState,
    proposal: Proposal,
  ): Promise<TermsOf<'methodology'> | Refusal | undefined> {
    const { terms, opened } = proposal;
    if (terms.kind !== 'methodology') return undefined;
    const written = (await this.proposals.opening(proposal)).terms;
    if (written.kind !== 'methodology') throw new RangeError(`${proposal.id} has changed its kind`);
    const base = latestDefinition(await this.indexes.rules(index, opened.position));
    try {
      const definition = onLatestVersion(written.definition, base, terms.date, rules);
      const [was, now] = [terms.definition, definition].map((each) => canonicalJson(withStatedRevision(each)));
      return was === now ? undefined : { ...terms, definition };
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  }
}
