import { insertRows, type Projection } from '@plumbline/event-log';
import { FOR_EVER } from '@plumbline/indexes';
import { DecisionAnnounced, MethodologyReviewed } from '../events';
import { evolveProposal, proposalIdOf } from '../proposals/proposal.aggregate';
import { AnnouncementRow, ProposalRow, ReviewRow } from './entities';

export const governanceProjection: Projection = {
  name: 'governance',
  version: 1,
  async apply(events, { db }) {
    for (const event of events) {
      const { position, time } = event;
      const id = proposalIdOf(event);
      if (id !== undefined) {
        const proposal = evolveProposal((await db.findOneBy(ProposalRow, { id, until: FOR_EVER }))?.proposal, event);
        await db.update(ProposalRow, { id, until: FOR_EVER }, { until: position });
        await insertRows(db, ProposalRow, [
          { id, position, until: FOR_EVER, index: proposal.index, status: proposal.status, proposal },
        ]);
      }
      if (DecisionAnnounced.is(event)) {
        await insertRows(db, AnnouncementRow, [
          { position, index: event.data.index, time, commandId: event.cause.id, announcement: event.data },
        ]);
      }
      if (MethodologyReviewed.is(event)) await insertRows(db, ReviewRow, [{ position, index: event.data.index, time }]);
    }
  },
};
