import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { IndexRepository } from '@plumbline/indexes';
import { Jobs, JobType } from '@plumbline/jobs';
import type { Impact } from '../impact/impact';
import { Previews } from '../impact/previews';
import { requireWorkable } from './kinds/registry';
import { type ProposalRequest, withNamedTicker } from './proposal-request';
import { ProposalValidator } from './proposal-validator';
import { ProposalRepository } from './proposal.repository';

/** What a proposal would do, without making it. */
export class PreviewProposal extends Query<Impact> {
  constructor(
    readonly name: string,
    readonly request: ProposalRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(PreviewProposal)
export class PreviewProposalHandler implements IQueryHandler<PreviewProposal> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly proposals: ProposalRepository,
    private readonly validator: ProposalValidator,
    private readonly previews: Previews,
    private readonly jobs: Jobs,
  ) {
    jobs.handle(PreviewJob, { run: ({ name, request, knownAt }) => this.preview(name, request, knownAt) });
  }

  execute({ name, request, knownAt }: PreviewProposal): Promise<Impact> {
    return this.jobs.run(PreviewJob, { name, request, knownAt });
  }

  private async preview(name: string, request: ProposalRequest, knownAt: number): Promise<Impact> {
    const { index } = await this.indexes.named(name, knownAt);
    const governance = await this.proposals.stateOf(index, knownAt);
    const terms = await this.validator.termsOf(
      governance,
      withNamedTicker(request, await this.indexes.tickerFor(name, knownAt), index),
      'the proposer',
    );
    const { impact } = await this.previews.of(governance, terms);
    requireWorkable(terms, impact);
    return impact;
  }
}
const PreviewJob = new JobType<Pick<PreviewProposal, 'name' | 'request' | 'knownAt'>, Impact>('preview', 2);
