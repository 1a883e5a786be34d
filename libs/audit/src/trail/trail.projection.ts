import { toInstant } from '@plumbline/calendar';
import { insertRows, type Projection } from '@plumbline/event-log';
import { TrailRow } from './entities';

export const trailProjection: Projection = {
  name: 'trail',
  version: 1,
  async apply(events, { db, store }) {
    const [last] = await db.find(TrailRow, { order: { position: 'DESC' }, take: 1 });
    let knownFrom = last?.knownFrom ?? 0;
    const rows = events.map((event): TrailRow => {
      const { position, time, actor, type, stream, cause } = event;
      const { sentence, index = null } = store.describe(event);
      knownFrom = Math.max(knownFrom, toInstant(time));
      const why = { command: cause.command, commandId: cause.id, causedBy: cause.position ?? null };
      return { position, time, knownFrom, actor, type, stream, index, sentence, ...why };
    });
    await insertRows(db, TrailRow, rows);
  },
};
