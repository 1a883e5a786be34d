import { Injectable, Logger } from '@nestjs/common';
import { FIRST_DAY, LAST_DAY, parseDay, toDay } from '@plumbline/calendar';
import { versionsOf } from '@plumbline/engine';
import { EventStore, Locks, ReadModels } from '@plumbline/event-log';
import { CannotRecalculate, type IndexAggregate, IndexRepository } from '@plumbline/indexes';
import { ImportReach } from '@plumbline/market-data';
import { ProposalRepository, type UnitOfWork } from '../proposals/proposal.repository';
import { EstimateRescissions } from './estimate-rescissions';
import { ProcessCheckpoint } from './process-checkpoint';
import { ProposalRevisions } from './proposal-revisions';
import { RebalanceProposals } from './rebalance-proposals';
import { Restatements, type UnprocessedChanges } from './restatements';

/**
 * Does what events call for: opens restatements, rebalance proposals and rescissions of estimates, and revises proposals
 * that events have changed.
 *
 * It runs after each command and in the worker, from a checkpoint that moves only when the work is done. Each step first
 * looks whether it has been taken, so a crash before the checkpoint moves costs only time.
 */
@Injectable()
export class GovernanceProcessManager {
  private readonly logger = new Logger(GovernanceProcessManager.name);

  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly locks: Locks,
    private readonly indexes: IndexRepository,
    private readonly reach: ImportReach,
    private readonly proposals: ProposalRepository,
    private readonly checkpoint: ProcessCheckpoint,
    private readonly restatements: Restatements,
    private readonly revisions: ProposalRevisions,
    private readonly rebalances: RebalanceProposals,
    private readonly estimates: EstimateRescissions,
  ) {}

  async run(): Promise<void> {
    if ((await this.checkpoint.read()) >= (await this.store.log.head())) return;
    await this.locks.holding('follow-up', async () => {
      const [after, head] = [await this.checkpoint.read(), await this.models.catchUp()];
      const changes = await this.changesBetween(after, head);
      const withOpenProposals = new Set(
        (await this.proposals.list(head, { status: 'open' })).map(({ index }) => index),
      );
      // A publication that was under way during the last run may not have known of what that run examined.
      const lagging = await this.indexes.earliestInputsOfPublicationsAfter(after);

      for (const stream of await this.indexes.streamsChangedAfter(isEmpty(changes) ? after : 0)) {
        const index = stream.defined?.definition.id ?? '';
        const since = Math.min(after, lagging.get(index) ?? after);
        const own = since < after ? await this.changesBetween(since, head) : changes;
        const hasOpenProposals = withOpenProposals.has(index);
        try {
          await this.processIndex(
            stream,
            this.mayAffect(own, stream, hasOpenProposals) ? own : undefined,
            after,
            hasOpenProposals,
          );
          if (this.mayReplaceEstimate(own, stream, after)) {
            const open = (unitOfWork: UnitOfWork): Promise<boolean> =>
              this.estimates.open({ ...unitOfWork, examinedThrough: head });
            while (await this.proposals.withIndexLock(index, open));
          }
        } catch (error) {
          // Such an index is stopped, and says so. It must not hold up the others.
          if (!(error instanceof CannotRecalculate)) throw error;
          this.logger.error(error.message);
        }
      }
      await this.checkpoint.save(head);
    });
  }

  private async changesBetween(after: number, through: number): Promise<UnprocessedChanges> {
    return {
      imports: await this.reach.importsBetween(after, through),
      restatements: await this.indexes.restatementsBetween(after, through),
    };
  }

  /** The usual import holds only days that are not published yet, and is passed over without a query. */
  private mayAffect(changes: UnprocessedChanges, { published }: IndexAggregate, hasOpenProposals: boolean): boolean {
    if (isEmpty(changes)) return false;
    if (hasOpenProposals || !published) return hasOpenProposals;
    return (
      changes.restatements.length > 0 || changes.imports.some((row) => this.reach.earliest(row) <= toDay(published.to))
    );
  }

  /** The real value may also have come while the committee was voting on the estimate. */
  private mayReplaceEstimate({ imports }: UnprocessedChanges, { decisions }: IndexAggregate, after: number): boolean {
    const earliest = Math.min(
      ...imports.filter(({ kind }) => kind === 'observations').map((row) => this.reach.earliest(row)),
    );
    return decisions.some(
      ({ decision, decidedAt }) =>
        decision.kind === 'estimate' && (decidedAt > after || toDay(decision.date) >= earliest),
    );
  }

  private async processIndex(
    stream: IndexAggregate,
    changes: UnprocessedChanges | undefined,
    after: number,
    hasOpenProposals: boolean,
  ): Promise<void> {
    const index = stream.defined?.definition.id ?? '';
    const causes = !changes
      ? []
      : await this.proposals.withIndexLock(index, async (unitOfWork) => {
          const found = await this.restatements.causesFor(
            unitOfWork,
            changes,
            hasOpenProposals ? LAST_DAY : (parseDay(unitOfWork.lastPublished ?? '') ?? FIRST_DAY),
          );
          await this.restatements.examine(unitOfWork, found);
          return found;
        });
    if (!hasOpenProposals && (stream.decisions.length === 0 || (causes.length === 0 && hasStandingApproval(stream))))
      return;

    const decidedAt = Math.max(
      0,
      ...(await this.proposals.list(await this.models.catchUp(), { index })).map(({ closed, status }) =>
        status === 'approved' ? (closed?.position ?? 0) : 0,
      ),
    );
    const changedAt = Math.max(decidedAt > after ? decidedAt : 0, causes.at(-1)?.position ?? 0);
    if (changedAt > 0) await this.reviseOpen(index, changedAt);

    // Whoever last published, and not the member whose vote was last, counts as a rebalance's proposer.
    const origin = await this.restatements.originOf({ position: await this.indexes.lastPublishedAt(index) });
    while (await this.proposals.withIndexLock(index, (unitOfWork) => this.rebalances.reconcile(unitOfWork, origin)));
  }

  private async reviseOpen(index: string, position: number): Promise<void> {
    const origin = await this.restatements.originOf({ position });
    for (const { id } of await this.proposals.list(await this.models.catchUp(), { index, status: 'open' })) {
      await this.proposals.withProposalLock(id, async (unitOfWork, proposal) => {
        if (proposal.status === 'open' && proposal.impactAt < position)
          await this.revisions.reviseIfChanged(unitOfWork, proposal, origin);
      });
    }
  }
}

function isEmpty({ imports, restatements }: UnprocessedChanges): boolean {
  return imports.length + restatements.length === 0;
}

/** Under every version of its definition, so none of its rebalances needs a proposal. */
function hasStandingApproval({ defined, decisions }: IndexAggregate): boolean {
  const versions = defined ? versionsOf({ ...defined, decisions: decisions.map(({ decision }) => decision) }) : [];
  return versions.every(({ definition }) => definition.governance.rebalanceApproval === 'standing');
}
