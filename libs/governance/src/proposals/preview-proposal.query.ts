import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { IndexRepository } from '@plumbline/indexes';
import { Jobs, JobType } from '@plumbline/jobs';
import { Embargo } from '../disclosure/embargo';
import type { Impact } from '../impact/impact';
import { Previews } from '../impact/previews';
import { type VersionChange, versionChanges } from './amendments';
import { requireWorkable } from './kinds/registry';
import { type ProposalRequest, withNamedTicker } from './proposal-request';
import { ProposalValidator } from './proposal-validator';
import { ProposalRepository } from './proposal.repository';

export interface ProposalPreview extends Impact {
  /** For a change of methodology. */
  readonly changes?: readonly VersionChange[];
}

/** What a proposal would do, without making it. */
export class PreviewProposal extends Query<ProposalPreview> {
  constructor(
    readonly name: string,
    readonly request: ProposalRequest,
    readonly reader: string,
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
    private readonly embargo: Embargo,
    private readonly jobs: Jobs,
  ) {
    jobs.handle(PreviewJob, { run: ({ name, request, knownAt }) => this.preview(name, request, knownAt) });
  }

  async execute({ name, request, reader, knownAt }: PreviewProposal): Promise<ProposalPreview> {
    if (request.kind === 'methodology')
      await this.embargo.amendmentsRead(reader, (await this.indexes.named(name, knownAt)).index);
    return this.jobs.run(PreviewJob, { name, request, knownAt });
  }

  private async preview(name: string, request: ProposalRequest, knownAt: number): Promise<ProposalPreview> {
    const { index } = await this.indexes.named(name, knownAt);
    const governance = await this.proposals.stateOf(index, knownAt);
    const terms = await this.validator.termsOf(
      governance,
      withNamedTicker(request, await this.indexes.tickerFor(name, knownAt), index),
      'the proposer',
    );
    const { impact } = await this.previews.of(governance, terms);
    requireWorkable(terms, impact);
    return terms.kind === 'methodology' ? { ...impact, changes: versionChanges(governance.rules, terms) } : impact;
  }
}
const PreviewJob = new JobType<Pick<PreviewProposal, 'name' | 'request' | 'knownAt'>, ProposalPreview>('preview', 2);
