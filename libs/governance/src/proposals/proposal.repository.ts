import { Injectable } from '@nestjs/common';
import { toDay } from '@plumbline/calendar';
import { versionOn } from '@plumbline/engine';
import { EventStore, Locks, type Origin, ReadModels, type UncommittedEvent } from '@plumbline/event-log';
import { type IndexAggregate, IndexRepository, streamOf, validAt } from '@plumbline/indexes';
import { quoted, Refusal } from '@plumbline/refusal';
import type { Consultation, Content, Opening } from '../events';
import type { Impact } from '../impact/impact';
import { ProposalRow } from '../read-model/entities';
import type { GovernanceState } from './governance-state';
import type { Proposal } from './proposal.aggregate';

/** An index's proposals, loaded under its stream's lock. */
export interface UnitOfWork extends GovernanceState {
  readonly stream: IndexAggregate;
  /** One append, to the index's stream. */
  append(uncommitted: readonly UncommittedEvent[], origin: Origin): Promise<number>;
}

/** Reads proposals, and holds an index's stream for a command that decides on them. */
@Injectable()
export class ProposalRepository {
  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly locks: Locks,
    private readonly indexes: IndexRepository,
  ) {}

  async list(knownAt: number, filter: Partial<Pick<ProposalRow, 'index' | 'status'>> = {}): Promise<Proposal[]> {
    const where = {
      ...(filter.index && { index: filter.index }),
      ...(filter.status && { status: filter.status }),
      ...validAt(knownAt),
    };
    const rows = await this.models.db.findBy(ProposalRow, where);
    return rows.map(({ proposal }) => proposal).sort((a, b) => a.opened.position - b.opened.position);
  }

  async get(id: string, knownAt?: number): Promise<Proposal> {
    const row = await this.models.db.findOneBy(ProposalRow, {
      id,
      ...validAt(knownAt ?? (await this.models.catchUp())),
    });
    if (!row) throw new Refusal('not-found', `there is no proposal ${quoted(id)}; \`plumbline proposals\` lists them`);
    return row.proposal;
  }

  /** As it was recorded when the proposal was opened, last revised or decided. */
  async recordedImpact({ impactAt }: Proposal): Promise<Impact> {
    return ((await this.store.at(impactAt))?.data as Content).impact;
  }

  /** As it was first proposed. */
  async opening({ opened }: Proposal): Promise<Opening> {
    return (await this.store.at(opened.position))?.data as Opening;
  }

  async consultation(proposal: Proposal): Promise<Consultation | undefined> {
    const { consultationCloses, madeMaterial } = proposal;
    if (!madeMaterial) return consultationCloses ? (await this.opening(proposal)).consultation : undefined;
    const { closes, backtest } = (await this.store.at(madeMaterial.position))?.data as Consultation;
    return { closes, backtest };
  }

  async stateOf(index: string, knownAt: number): Promise<GovernanceState> {
    const rules = await this.indexes.rules(index, knownAt);
    const lastPublished = (await this.indexes.lastPublication(index, knownAt))?.to;
    const { definition } = versionOn(
      rules,
      lastPublished ? toDay(lastPublished) + 1 : toDay(rules.definition.baseDate),
    );
    return { index, knownAt, rules, definition, lastPublished, proposals: await this.list(knownAt, { index }) };
  }

  withIndexLock<Result>(index: string, work: (unitOfWork: UnitOfWork) => Promise<Result>): Promise<Result> {
    return this.locks.holding(streamOf(index), async () => {
      const governance = await this.stateOf(index, await this.models.catchUp());
      const stream = await this.indexes.stream(index);
      const append: UnitOfWork['append'] = (uncommitted, origin) =>
        this.store.append(streamOf(index), stream.streamVersion, uncommitted, origin);
      return work({ ...governance, stream, append });
    });
  }

  /** Works under the lock of a proposal's index, and returns the proposal as it is afterwards. */
  async withProposalLock(
    id: string,
    work: (unitOfWork: UnitOfWork, proposal: Proposal) => Promise<unknown>,
  ): Promise<Proposal> {
    await this.withIndexLock((await this.get(id)).index, async (unitOfWork) =>
      work(unitOfWork, await this.get(id, unitOfWork.knownAt)),
    );
    return this.get(id);
  }
}
