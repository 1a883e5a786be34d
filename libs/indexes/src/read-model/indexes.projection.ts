import { changesDefinition, latestDefinition, tickersOf } from '@plumbline/engine';
import { insertRows, type LoggedEvent, type Projection } from '@plumbline/event-log';
import type { Definition } from '@plumbline/methodologies';
import { type EntityManager, In } from 'typeorm';
import { DecisionTookEffect, IndexDefined, indexOf, LevelsPublished, LevelsRestated } from '../events';
import { evolve, NEW_INDEX } from '../index.aggregate';
import { DefinitionRow, IndexStreamRow } from './entities';
import { applyRestatement, insertPublications, type KnownPublication } from './publication-rows';

export const indexesProjection: Projection = {
  name: 'indexes',
  version: 2,
  async apply(events, context) {
    const { db } = context;
    await evolveStreams(events, db);
    let publications: KnownPublication[] = [];
    for (const event of events) {
      if (LevelsPublished.is(event)) publications.push({ holder: event, madeKnownBy: event });
      if (IndexDefined.is(event)) await addDefinition(event, event.data.definition, db);
      if (DecisionTookEffect.is(event) && changesDefinition(event.data.decision))
        await addDefinition(event, await latestDefinitionAt(event.position, event.data.index, db), db);
      if (LevelsRestated.is(event)) {
        await insertPublications(publications, context);
        publications = [];
        await applyRestatement(event, context);
      }
    }
    await insertPublications(publications, context);
  },
};

async function evolveStreams(events: readonly LoggedEvent[], db: EntityManager): Promise<void> {
  const ids = [...new Set(events.flatMap(({ stream }) => indexOf(stream) ?? []))];
  if (ids.length === 0) return;
  const states = new Map((await db.findBy(IndexStreamRow, { id: In(ids) })).map(({ id, state }) => [id, state]));
  for (const event of events) {
    const id = indexOf(event.stream);
    if (id) states.set(id, evolve(states.get(id) ?? NEW_INDEX, event));
  }
  await insertRows(
    db,
    IndexStreamRow,
    [...states].map(([id, state]) => ({ id, position: state.position, state })),
    'replace',
  );
}

async function latestDefinitionAt(position: number, id: string, db: EntityManager): Promise<Definition> {
  const { defined, decisions } = (await db.findOneByOrFail(IndexStreamRow, { id })).state;
  const known = decisions.filter(({ decidedAt }) => decidedAt <= position).map(({ decision }) => decision);
  if (!defined) throw new RangeError(`${id} has a decision, and no definition`);
  return latestDefinition({ definition: defined.definition, decisions: known });
}

async function addDefinition(
  { position, cause }: LoggedEvent,
  definition: Definition,
  db: EntityManager,
): Promise<void> {
  const index = definition.id;
  const version = (await db.countBy(DefinitionRow, { index })) + 1;
  await db.save(
    DefinitionRow,
    { index, version, position, commandId: cause.id, tickers: [...tickersOf(definition)], definition },
    { transaction: false },
  );
}
