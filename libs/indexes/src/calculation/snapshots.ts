import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { isoDate, toDay } from '@plumbline/calendar';
import { ENGINE_VERSION, type IndexState } from '@plumbline/engine';
import { batched, insertRows, ReadModels } from '@plumbline/event-log';
import { In } from 'typeorm';
import { FOR_EVER, type PublicationRow, SnapshotRow } from '../read-model/entities';

type Dated = Pick<PublicationRow, 'publication' | 'to'>;

/** Most explanations and corrections are about the last few days. */
const RECENT_DAYS = 7;

/**
 * Of a chain of publications: the last of each month, and the most recent. Any other state is at most a month's
 * calculation away.
 */
export function worthKeeping(chain: readonly Dated[], recentDays: number = RECENT_DAYS): Set<number> {
  const since = chain.length > 0 ? isoDate(toDay(chain.at(-1)?.to ?? '') - recentDays) : '';
  const kept = chain.filter(({ to }, at) => to >= since || monthOf(to) !== monthOf(chain[at + 1]?.to ?? ''));
  return new Set(kept.map(({ publication }) => publication));
}

type Recent = Readonly<{ index: string; since: string }>;

/** The cache of the engine's states. Positions of publications and the states after them are given in the same order. */
@Injectable()
export class Snapshots {
  private readonly read = batched((publications: readonly number[]) => this.texts(publications));
  private readonly write = batched((rows: readonly SnapshotRow[][]) =>
    insertRows(this.models.db, SnapshotRow, rows.flat(), 'ignore'),
  );

  private readonly recent = batched(
    (asked: readonly [Recent, ...Recent[]]) =>
      this.models.db.query<(Dated & { index: string })[]>(
        `select index_id as index, publication, last_date as to from publications
         where index_id = any($1) and last_date >= $2 and until = $3 order by last_date`,
        [asked.map(({ index }) => index), asked[0].since, FOR_EVER],
      ),
    ({ since }) => since,
  );

  private readonly remove = batched((publications: readonly number[][]) =>
    this.models.db.query('delete from snapshots where publication = any($1)', [publications.flat()]),
  );

  constructor(private readonly models: ReadModels) {}

  async after(publication: number): Promise<IndexState | undefined> {
    const text = (await this.read(publication)).get(publication);
    return text === undefined ? undefined : (JSON.parse(text) as IndexState);
  }

  /** The stored text of those that have one, by publication. */
  async texts(publications: readonly number[]): Promise<Map<number, string>> {
    const rows = await this.models.db.findBy(SnapshotRow, {
      publication: In(publications),
      engineVersion: ENGINE_VERSION,
    });
    return new Map(rows.map(({ publication, state }) => [publication, state]));
  }

  keep(publications: readonly number[], states: readonly IndexState[]): Promise<void> {
    return this.write(rowsOf(publications, states));
  }

  /** Replaces those that differ. Most are right already, and comparing costs far less than writing. */
  async mend(publications: readonly number[], states: readonly IndexState[]): Promise<void> {
    if (publications.length === 0) return;
    const rows = rowsOf(publications, states);
    const stored = await this.models.db.query<{ publication: number; digest: string }[]>(
      `select publication, encode(sha256(convert_to(state, 'UTF8')), 'hex') as digest from snapshots
       where publication = any($1) and engine_version = $2`,
      [publications, ENGINE_VERSION],
    );
    const digests = new Map(stored.map(({ publication, digest }) => [publication, digest]));
    const wrong = rows.filter(
      ({ publication, state }) => digests.get(publication) !== createHash('sha256').update(state).digest('hex'),
    );
    await insertRows(this.models.db, SnapshotRow, wrong, 'replace');
  }

  /** Keeps those of new publications, and drops those that they make no longer worth keeping. `was` is the date before. */
  async advance(
    index: string,
    was: string | undefined,
    publications: readonly number[],
    states: readonly IndexState[],
  ): Promise<void> {
    const added = states.map(({ day }, at) => ({ publication: publications[at] ?? NaN, to: isoDate(day) }));
    const recent = was === undefined ? [] : await this.recent({ index, since: isoDate(toDay(was) - RECENT_DAYS) });
    const earlier = recent.filter((row) => row.index === index && !publications.includes(row.publication));
    const kept = worthKeeping([...earlier, ...added]);
    const dropped = earlier.map(({ publication }) => publication).filter((publication) => !kept.has(publication));
    await Promise.all([
      this.write(rowsOf(publications, states).filter(({ publication }) => kept.has(publication))),
      dropped.length > 0 && this.remove(dropped),
    ]);
  }

  /** Gives the space of those that were dropped back to the disk. */
  async compact(): Promise<void> {
    await this.models.db.query('vacuum full snapshots');
  }

  /** Those of an index's publications that were known at a position. */
  async drop(index: string, knownAt: number, except: readonly number[]): Promise<void> {
    await this.models.db.query(
      `delete from snapshots where publication in (
         select publication from publications where index_id = $1 and position <= $2 except select unnest($3::bigint[]))`,
      [index, knownAt, except],
    );
  }
}

function rowsOf(publications: readonly number[], states: readonly IndexState[]): SnapshotRow[] {
  if (states.length !== publications.length) throw new RangeError('Each publication needs its one state');
  return publications.map((publication, at) => ({
    publication,
    engineVersion: ENGINE_VERSION,
    state: JSON.stringify(states[at]),
  }));
}

function monthOf(date: string): string {
  return date.slice(0, 7);
}
