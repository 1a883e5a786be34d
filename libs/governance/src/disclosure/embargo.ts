import { Injectable } from '@nestjs/common';
import { isoDate, toDay } from '@plumbline/calendar';
import { versionOn } from '@plumbline/engine';
import { Clock, EventStore, fingerprint, type LoggedEvent, ReadModels, VersionConflict } from '@plumbline/event-log';
import { DecisionTookEffect, IndexRepository, RebalanceDecided, type StoredIndexRules } from '@plumbline/indexes';
import type { Definition } from '@plumbline/methodologies';
import { LessThanOrEqual } from 'typeorm';
import { PendingDecisionRead, type ProposalTerms } from '../events';
import { isEmbargoed, type Proposal, proposalIdOf } from '../proposals/proposal.aggregate';
import { ProposalRepository } from '../proposals/proposal.repository';
import { AnnouncementRow } from '../read-model/entities';
import { Disclosed } from './disclosed';
import { publicBase } from './public-base';

/** Says what subscribers may know, and records who has read the rest: once a day for each person and revision. */
@Injectable()
export class Embargo {
  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly indexes: IndexRepository,
    private readonly proposals: ProposalRepository,
    private readonly clock: Clock,
  ) {}

  async disclosed(index: string, knownAt: number): Promise<Disclosed> {
    const rows = await this.models.db.findBy(AnnouncementRow, { index, position: LessThanOrEqual(knownAt) });
    const announcements = rows.map(({ position, announcement: { proposal } }) => ({ proposal, position }));
    return Disclosed.of(await this.proposals.list(knownAt, { index }), announcements, knownAt);
  }

  /** The rules that a public text compares a proposal with. Only a new version quotes what earlier decisions set. */
  async comparedWith(terms: ProposalTerms, rules: StoredIndexRules, knownAt: number): Promise<StoredIndexRules> {
    if (terms.kind !== 'methodology') return rules;
    const { id, baseDate } = rules.definition;
    const lastDay = toDay((await this.indexes.lastPublication(id, knownAt))?.to ?? baseDate);
    const shown = (await this.disclosed(id, knownAt)).rulesOn(lastDay, rules);
    const [base, visible] = [rules, shown].map((each) => versionOn(each, toDay(terms.date) + 1).definition);
    if (base === visible) return rules;
    return { ...rules, decisions: [], definition: publicBase(base, visible, terms.definition) as Definition };
  }

  async proposalRead(reader: string, id: string): Promise<void> {
    const proposal = await this.proposals.get(id);
    if (isEmbargoed(proposal)) await this.record(reader, proposal.index, id, proposal.impactAt);
    if (proposal.terms.kind !== 'methodology') return;
    // Its definition holds the changes that were approved before it.
    const until = proposal.closed?.position ?? Infinity;
    await this.amendmentsRead(reader, proposal.index, ({ closed }) => (closed?.position ?? Infinity) < until);
  }

  /** A new definition is compared with an index's other changes of methodology, and the answer tells of them. */
  async amendmentsRead(
    reader: string,
    index: string,
    isShown: (each: Proposal) => boolean = () => true,
  ): Promise<void> {
    for (const proposal of await this.proposals.list(await this.store.log.head(), { index })) {
      if (proposal.terms.kind === 'methodology' && isEmbargoed(proposal) && isShown(proposal))
        await this.record(reader, index, proposal.id, proposal.impactAt);
    }
  }

  /** A live index's pro-forma is embargoed for as long as the proposal to approve it is. */
  async proFormaRead(reader: string, index: string, references: readonly string[]): Promise<void> {
    if (references.length === 0) return;
    for (const proposal of await this.proposals.list(await this.store.log.head(), { index })) {
      const { terms } = proposal;
      if (terms.kind === 'rebalance' && references.includes(terms.reference) && isEmbargoed(proposal)) {
        await this.record(reader, index, proposal.id, proposal.impactAt);
      }
    }
  }

  /** The ids of an index's proposals that are under embargo. */
  async embargoed(index: string, knownAt: number): Promise<string[]> {
    return (await this.proposals.list(knownAt, { index })).filter(isEmbargoed).map(({ id }) => id);
  }

  /** For a read of all of an index's events. */
  async indexRead(reader: string, index: string, knownAt: number): Promise<void> {
    for (const id of await this.embargoed(index, knownAt)) await this.proposalRead(reader, id);
  }

  /** A backup holds every index's events, up to a position. */
  async backupTaken(reader: string, head: number): Promise<void> {
    await this.models.catchUp();
    for (const { index, id, impactAt } of (await this.proposals.list(head)).filter(isEmbargoed))
      await this.record(reader, index, id, impactAt, true);
  }

  async eventRead(reader: string, event: LoggedEvent): Promise<void> {
    const id = DecisionTookEffect.is(event) ? event.data.decision.proposal : proposalIdOf(event);
    if (id !== undefined) await this.proposalRead(reader, id);
    if (RebalanceDecided.is(event)) await this.proFormaRead(reader, event.data.index, [event.data.reference]);
  }

  private async record(
    actor: string,
    index: string,
    subject: string,
    position: number,
    inBackup?: true,
  ): Promise<void> {
    const reading = [actor, subject, position, isoDate(this.clock.today())];
    const id = fingerprint(inBackup ? [...reading, 'backup'] : reading).slice(0, 32);
    try {
      await this.store.append(`read-${id}`, 0, [PendingDecisionRead.of({ index, subject, inBackup })], {
        actor,
        cause: { command: 'read', id, position },
      });
    } catch (error) {
      if (!(error instanceof VersionConflict)) throw error;
    }
  }
}
