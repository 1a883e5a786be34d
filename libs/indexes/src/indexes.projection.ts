import { tickersOf } from '@plumbline/engine';
import { insertRows, type LoggedEvent, type Projection } from '@plumbline/event-log';
import { type EntityManager, In } from 'typeorm';
import { DefinitionRow, IndexStreamRow } from './entities';
import { IndexDefined, indexOf, LevelsPublished } from './events';
import { evolve, NEW_STREAM } from './index-stream';
import { insertPublications } from './publication-rows';

export const indexesProjection: Projection = {
  name: 'indexes',
  version: 1,
  async apply(events, context) {
    const { db } = context;
    await evolveStreams(events, db);
    for (const { position, cause, data } of IndexDefined.among(events)) {
      const { definition, version } = data;
      const row = {
        index: definition.id,
        version,
        position,
        commandId: cause.id,
        tickers: [...tickersOf(definition)],
        definition,
      };
      await db.save(DefinitionRow, row, { transaction: false });
    }
    await insertPublications(
      LevelsPublished.among(events).map((event) => ({ holder: event, madeKnownBy: event })),
      context,
    );
  },
};

async function evolveStreams(events: readonly LoggedEvent[], db: EntityManager): Promise<void> {
  const ids = [...new Set(events.flatMap(({ stream }) => indexOf(stream) ?? []))];
  if (ids.length === 0) return;
  const states = new Map((await db.findBy(IndexStreamRow, { id: In(ids) })).map(({ id, state }) => [id, state]));
  for (const event of events) {
    const id = indexOf(event.stream);
    if (id) states.set(id, evolve(states.get(id) ?? NEW_STREAM, event));
  }
  await insertRows(
    db,
    IndexStreamRow,
    [...states].map(([id, state]) => ({ id, state })),
    'replace',
  );
}
