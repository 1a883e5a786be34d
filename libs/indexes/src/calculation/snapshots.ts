import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { isoDate, toDay } from '@plumbline/calendar';
import { ENGINE_VERSION, type IndexState } from '@plumbline/engine';
import { batched, insertRows, ReadModels } from '@plumbline/event-log';
import { In } from 'typeorm';
import { type PublicationRow, SnapshotRow } from '../read-model/entities';

/** Most explanations and corrections are about the last few days. */
const RECENT_DAYS = 7;

/**
 * Of a chain of publications: the last of each month, and the most recent. Any other state is at most a month's
 * calculation away.
 */
export function worthKeeping(chain: readonly PublicationRow[], recentDays: number = RECENT_DAYS): Set<number> {
  const since = chain.length > 0 ? isoDate(toDay(chain.at(-1)?.to ?? '') - recentDays) : '';
  const kept = chain.filter(({ to }, at) => to >= since || monthOf(to) !== monthOf(chain[at + 1]?.to ?? ''));
  return new Set(kept.map(({ publication }) => publication));
}

type Pruning = Readonly<{ index: string; before: string }>;

/** The cache of the engine's states. Positions of publications and the states after them are given in the same order. */
@Injectable()
export class Snapshots {
  private readonly read = batched((publications: readonly number[]) => this.texts(publications));
  private readonly write = batched((rows: readonly SnapshotRow[][]) =>
    insertRows(this.models.db, SnapshotRow, rows.flat(), 'ignore'),
  );

  private readonly thin = batched(
    (asked: readonly [Pruning, ...Pruning[]]) =>
      this.models.db.query(
        `delete from snapshots where publication in (
           select own.publication from snapshots join publications as own using (publication)
           where own.index_id = any($1) and own.last_date < $2 and exists (
             select from publications as later
             where later.index_id = own.index_id and later.follows = own.publication
               and later.last_date > own.last_date
               and later.last_date < (date_trunc('month', own.last_date) + interval '1 month')::date))`,
        [asked.map(({ index }) => index), asked[0].before],
      ),
    ({ before }) => before,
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

  /** Drops those that are no longer worth keeping, once a month: when an index's last date moves into a new one. */
  async prune(index: string, was: string | undefined, now: string | undefined): Promise<void> {
    if (was && now && monthOf(now) > monthOf(was))
      await this.thin({ index, before: isoDate(toDay(now) - RECENT_DAYS) });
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
