import { type EventStore, insertRows, type LoggedEvent, type ProjectionContext } from '@plumbline/event-log';
import { MoreThanOrEqual } from 'typeorm';
import { LevelsStaged, type Publication, type Rebalance, RebalanceDecided, type Restatement } from '../events';
import {
  DivisorChangesRow,
  FOR_EVER,
  LevelRow,
  PublicationRow,
  RebalanceEffectRow,
  RebalanceRow,
  RestatementRow,
} from './entities';

/** A publication, and the event that made it known: usually the same one. */
export interface KnownPublication {
  readonly holder: LoggedEvent<Publication>;
  readonly madeKnownBy: LoggedEvent;
}

export async function insertPublications(
  all: readonly KnownPublication[],
  { db, store }: ProjectionContext,
): Promise<void> {
  const publications: PublicationRow[] = [];
  const levels: LevelRow[] = [];
  const rebalances: RebalanceRow[] = [];
  const effects: RebalanceEffectRow[] = [];
  const divisors: DivisorChangesRow[] = [];
  for (const {
    holder,
    madeKnownBy: { position, actor, time, cause },
  } of all) {
    const { data } = holder;
    const { index, status, inputsAt } = data;
    const own = { publication: holder.position, index, position, until: FOR_EVER };
    const days = new Set(data.levels.map(({ date }) => date)).size;
    publications.push({ without: [], decisions: 0, ...data, ...own, days, commandId: cause.id, actor, time });
    for (const { ticker, date, level, flags = [] } of data.levels) {
      levels.push({ ...own, ticker, date, level, status, flags: flags.join(';'), inputsAt });
    }
    for (const rebalance of await rebalancesBefore(holder, store)) {
      rebalances.push({ ...own, ticker: rebalance.ticker, reference: rebalance.reference, rebalance });
    }
    for (const effect of data.effected ?? []) effects.push({ ...own, ...effect });
    if (data.divisorChanges) divisors.push({ ...own, changes: data.divisorChanges });
  }
  await insertRows(db, PublicationRow, publications);
  await insertRows(db, LevelRow, levels);
  await insertRows(db, RebalanceRow, rebalances);
  await insertRows(db, RebalanceEffectRow, effects);
  await insertRows(db, DivisorChangesRow, divisors);
}

async function rebalancesBefore(
  { stream, streamVersion, data: { decided = 0 } }: LoggedEvent<Publication>,
  store: EventStore,
): Promise<Rebalance[]> {
  const rebalances: Rebalance[] = [];
  for await (const event of store.readStream(stream, streamVersion - decided - 1, streamVersion - 1)) {
    if (RebalanceDecided.is(event)) rebalances.push(event.data);
  }
  return rebalances;
}

/** Ends the publications that a restatement replaces, and brings in those that it staged. */
export async function applyRestatement(event: LoggedEvent<Restatement>, context: ProjectionContext): Promise<void> {
  const { db, store } = context;
  const { position, data: restatement } = event;
  const { index, from, staged } = restatement;
  const replaced = await db.findBy(PublicationRow, { index, to: MoreThanOrEqual(from), until: FOR_EVER });
  for (const entity of [PublicationRow, LevelRow, RebalanceRow, RebalanceEffectRow, DivisorChangesRow]) {
    const sql = `update ${db.dataSource.getMetadata(entity).tableName} set until = $1 where publication = any($2)`;
    await db.query(sql, [position, replaced.map(({ publication }) => publication)]);
  }
  const events: LoggedEvent[] = [];
  for await (const each of store.readStream(staged.stream, 0, staged.events)) events.push(each);
  if (events.length !== staged.events)
    throw new Error(`${staged.stream} holds ${events.length} of its ${staged.events} events`);
  await insertPublications(
    LevelsStaged.among(events).map((holder) => ({ holder, madeKnownBy: event })),
    context,
  );
  await insertRows(db, RestatementRow, [{ position, index, restatement }]);
}
