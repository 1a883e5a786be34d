import { type EventStore, insertRows, type LoggedEvent, type ProjectionContext } from '@plumbline/event-log';
import { DivisorChangesRow, FOR_EVER, LevelRow, PublicationRow, RebalanceEffectRow, RebalanceRow } from './entities';
import { type Publication, type Rebalance, RebalanceDecided } from './events';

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
    publications.push({ ...data, ...own, days, commandId: cause.id, actor, time });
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
