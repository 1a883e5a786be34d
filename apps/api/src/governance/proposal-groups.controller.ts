import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { User } from '@plumbline/access';
import { CastVotes, Embargo, ReadProposalGroup } from '@plumbline/governance';
import type { FastifyRequest } from 'fastify';
import { SignedIn } from '../http/access.guard';
import { CommandRoute, Commands } from '../http/commands';
import { type Known, MomentQuery, ReadRoute, Reads } from '../http/reads';
import { ProposalGroup, VoteOutcomes, VotesRequest } from './proposal-groups.dto';
import { ProposalPath } from './proposals.dto';

@ApiTags('Governance')
@Controller('v1')
export class ProposalGroupsController {
  constructor(
    private readonly commands: Commands,
    private readonly reads: Reads,
    private readonly embargo: Embargo,
  ) {}

  @ReadRoute('proposals/:id/group', 'Read the open proposals of one cause, with their joint impact', ProposalGroup)
  async readProposalGroup(
    @SignedIn() user: User,
    @Param() { id }: ProposalPath,
    @Query() query: MomentQuery,
  ): Promise<Known<ProposalGroup>> {
    const group = await this.reads.at(query, (knownAt) => new ReadProposalGroup(id, knownAt));
    const shown = [...group.proposals.map((each) => each.id), ...group.impacts.flatMap(({ proposals }) => proposals)];
    for (const each of new Set(shown)) await this.embargo.proposalRead(user.name, each);
    return group;
  }

  @CommandRoute('votes', 'Cast one vote on several proposals. Each is recorded or refused by itself', VoteOutcomes, [
    'committee',
  ])
  voteOnSeveral(@Req() request: FastifyRequest, @Body() body: VotesRequest): Promise<VoteOutcomes> {
    return this.commands.run(
      request,
      { command: 'vote', body },
      (origin, progress) => new CastVotes(body, origin, progress),
    );
  }
}
