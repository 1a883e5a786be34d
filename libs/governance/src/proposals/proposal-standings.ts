import { Injectable } from '@nestjs/common';
import { Directory } from '@plumbline/access';
import { IndexRepository } from '@plumbline/indexes';
import { groupsOf } from './groups';
import { type ProposalSummary, summaryOf } from './proposal-summary';
import type { Proposal } from './proposal.aggregate';
import { ProposalRepository } from './proposal.repository';
import { type Tally, tallyOf } from './tally';

/** A proposal's summary, with what depends on the committee and on other proposals. None of it is embargoed. */
export interface ProposalStanding extends ProposalSummary, Tally {
  /** If other open proposals have the same cause: the id of the first of them all. */
  readonly group?: string;
}

@Injectable()
export class ProposalStandings {
  constructor(
    private readonly directory: Directory,
    private readonly indexes: IndexRepository,
    private readonly proposals: ProposalRepository,
  ) {}

  /** By default, today's. */
  async members(knownAt?: number): Promise<string[]> {
    return (await this.directory.active(knownAt))
      .filter(({ roles }) => roles.includes('committee'))
      .map(({ name }) => name);
  }

  /** The answer to a command. It names no group, as the command's consequences have yet to be followed up. */
  async afterCommand(proposal: Proposal): Promise<ProposalStanding> {
    return { ...summaryOf(proposal), ...tallyOf(proposal, await this.members()) };
  }

  /** Gives the standing of any proposal as known at a position. */
  async at(knownAt: number): Promise<(proposal: Proposal) => ProposalStanding> {
    const members = await this.members(knownAt);
    const groups = (await this.groups(knownAt)).filter(({ length }) => length > 1);
    const firsts = new Map(groups.flatMap((group) => group.map(({ id }) => [id, group[0]?.id] as const)));
    return (proposal) => ({ ...summaryOf(proposal), ...tallyOf(proposal, members), group: firsts.get(proposal.id) });
  }

  /** The open proposals that have the same cause as this one, and itself. */
  async groupOf(proposal: Proposal, knownAt: number): Promise<Proposal[]> {
    return (await this.groups(knownAt)).find((group) => group.some(({ id }) => id === proposal.id)) ?? [proposal];
  }

  private async groups(knownAt: number): Promise<Proposal[][]> {
    const open = await this.proposals.list(knownAt, { status: 'open' });
    // Most reads are spared the history.
    if (open.length < 2) return [open];
    const restatements = await this.indexes.restatementsBetween(0, knownAt);
    return groupsOf(
      await this.proposals.list(knownAt),
      new Map(restatements.map(({ position, restatement }) => [position, restatement.proposal])),
    );
  }
}
