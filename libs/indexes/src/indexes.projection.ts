import { tickersOf } from '@plumbline/engine';
import { insertRows, type LoggedEvent, type Projection } from '@plumbline/event-log';
import { type EntityManager, In } from 'typeorm';
import { DefinitionRow, IndexStreamRow, LevelRow, PublicationRow } from './entities';
import { IndexDefined, indexOf, LevelsPublished, type Publication } from './events';
import { evolve, NEW_STREAM } from './index-stream';

export const indexesProjection: Projection = {
  name: 'indexes',
  version: 1,
  async apply(events, { db }) {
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
    const publications = LevelsPublished.among(events);
    await insertRows(db, PublicationRow, publications.map(publicationRow));
    await insertRows(db, LevelRow, publications.flatMap(levelRows));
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

function publicationRow({
  position,
  streamVersion,
  actor,
  time,
  cause,
  data,
}: LoggedEvent<Publication>): PublicationRow {
  const days = new Set(data.levels.map(({ date }) => date)).size;
  return { ...data, streamVersion, position, days, commandId: cause.id, actor, time };
}

function levelRows({ position, data: { index, status, inputsAt, levels } }: LoggedEvent<Publication>): LevelRow[] {
  return levels.map(({ ticker, date, level, flags = [] }) => ({
    ticker,
    date,
    position,
    index,
    level,
    status,
    flags: flags.join(';'),
    inputsAt,
  }));
}
