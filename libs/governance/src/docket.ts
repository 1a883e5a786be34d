import { Injectable } from '@nestjs/common';
import { toDay } from '@plumbline/calendar';
import { versionOn } from '@plumbline/engine';
import { Database, type Draft, EventStore, Locks, type Origin, ReadModels } from '@plumbline/event-log';
import { type IndexMandate, IndexRecords, type IndexStream, standingAt, streamOf } from '@plumbline/indexes';
import type { Definition } from '@plumbline/methodologies';
import { quoted, Refusal } from '@plumbline/refusal';
import { ProposalRow } from './entities';
import type { Content } from './events';
import type { Impact } from './impact';
import type { Proposal } from './proposal';

/** One index and its proposals, as known at one position. */
export interface Dossier {
  readonly index: string;
  readonly knownAt: number;
  readonly mandate: IndexMandate;
  /** The version in force on its next day. Its governance is the one that applies. */
  readonly definition: Definition;
  readonly lastPublished?: string;
  /** In the order in which they were opened. */
  readonly proposals: readonly Proposal[];
}

/** A dossier that nobody else can add to until the sitting ends. */
export interface Sitting extends Dossier {
  readonly stream: IndexStream;
  /** One append, to the index's stream. */
  append(drafts: readonly Draft[], origin: Origin): Promise<number>;
}

/** Reads proposals, and holds an index's stream for a command that decides on them. */
@Injectable()
export class Docket {
  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly database: Database,
    private readonly locks: Locks,
    private readonly records: IndexRecords,
  ) {}

  async proposals(knownAt: number, filter: Partial<Pick<ProposalRow, 'index' | 'status'>> = {}): Promise<Proposal[]> {
    const where = {
      ...(filter.index && { index: filter.index }),
      ...(filter.status && { status: filter.status }),
      ...standingAt(knownAt),
    };
    const rows = await this.models.db.findBy(ProposalRow, where);
    return rows.map(({ proposal }) => proposal).sort((a, b) => a.opened.position - b.opened.position);
  }

  async proposal(id: string, knownAt?: number): Promise<Proposal> {
    const row = await this.models.db.findOneBy(ProposalRow, {
      id,
      ...standingAt(knownAt ?? (await this.models.catchUp())),
    });
    if (!row) throw new Refusal('not-found', `there is no proposal ${quoted(id)}; \`plumbline proposals\` lists them`);
    return row.proposal;
  }

  /** As it was recorded when the proposal was opened, last revised or decided. */
  async recordedImpact({ impactAt }: Proposal): Promise<Impact> {
    return ((await this.store.at(impactAt))?.data as Content).impact;
  }

  async dossier(index: string, knownAt: number): Promise<Dossier> {
    const mandate = await this.records.mandate(index, knownAt);
    const lastPublished = (await this.records.lastPublication(index, knownAt))?.to;
    const { definition } = versionOn(
      mandate,
      lastPublished ? toDay(lastPublished) + 1 : toDay(mandate.definition.baseDate),
    );
    return { index, knownAt, mandate, definition, lastPublished, proposals: await this.proposals(knownAt, { index }) };
  }

  sit<Result>(index: string, work: (sitting: Sitting) => Promise<Result>): Promise<Result> {
    return this.locks.holding(streamOf(index), async () => {
      const dossier = await this.dossier(index, await this.models.catchUp());
      const stream = await this.records.stream(index);
      const append: Sitting['append'] = (drafts, origin) =>
        this.store.append(streamOf(index), stream.streamVersion, drafts, origin);
      return work({ ...dossier, stream, append });
    });
  }

  /** Sits on a proposal's index, and returns the proposal as that leaves it. */
  async sitOn(id: string, work: (sitting: Sitting, proposal: Proposal) => Promise<unknown>): Promise<Proposal> {
    await this.sit((await this.proposal(id)).index, async (sitting) =>
      work(sitting, await this.proposal(id, sitting.knownAt)),
    );
    return this.proposal(id);
  }

  /** The position up to which every import and restatement has been examined for its effect on published levels. */
  async followedUpTo(): Promise<number> {
    const [row] = await this.database.query<{ position: number }>(
      'select position from plumbline.followed_up',
      [],
      'followed-up',
    );
    return row?.position ?? 0;
  }

  async markFollowedUp(position: number): Promise<void> {
    await this.database.query('update plumbline.followed_up set position = greatest(position, $1)', [position]);
  }
}

export function nextProposalId({ index, proposals }: Dossier): string {
  return `${index}-${proposals.length + 1}`;
}
