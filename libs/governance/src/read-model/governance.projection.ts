import { insertRows, type LoggedEvent, type Projection } from '@plumbline/event-log';
import { FOR_EVER } from '@plumbline/indexes';
import { type EntityManager, In } from 'typeorm';
import { DecisionAnnounced, MethodologyReviewed } from '../events';
import { evolveProposal, type Proposal, proposalIdOf } from '../proposals/proposal.aggregate';
import { AnnouncementRow, ProposalRow, ReviewRow } from './entities';

export const governanceProjection: Projection = {
  name: 'governance',
  version: 1,
  async apply(events, { db }) {
    await applyToProposals(events, db);
    for (const event of events) {
      const { position, time } = event;
      if (DecisionAnnounced.is(event)) {
        await insertRows(db, AnnouncementRow, [
          { position, index: event.data.index, time, commandId: event.cause.id, announcement: event.data },
        ]);
      }
      if (MethodologyReviewed.is(event)) await insertRows(db, ReviewRow, [{ position, index: event.data.index, time }]);
    }
  },
};

/** Each event ends a proposal's row and starts another. A batch costs one read and one write, however many it has. */
async function applyToProposals(events: readonly LoggedEvent[], db: EntityManager): Promise<void> {
  const ids = [...new Set(events.flatMap((event) => proposalIdOf(event) ?? []))];
  if (ids.length === 0) return;
  const rows = await db.findBy(ProposalRow, { id: In(ids), until: FOR_EVER });
  const current = new Map(rows.map((row) => [row.id, row]));
  for (const event of events) {
    const id = proposalIdOf(event);
    if (id === undefined) continue;
    const { position } = event;
    const before = current.get(id);
    if (before) before.until = position;
    // As it would come back from the table, so that its text does not depend on where a batch ends.
    const proposal = JSON.parse(JSON.stringify(evolveProposal(before?.proposal, event))) as Proposal;
    const row = { id, position, until: FOR_EVER, index: proposal.index, status: proposal.status, proposal };
    rows.push(row);
    current.set(id, row);
  }
  await insertRows(db, ProposalRow, rows, 'replace');
}
