import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ENGINE_VERSION, type IndexState } from '@plumbline/engine';
import { batched, insertRows, ReadModels } from '@plumbline/event-log';
import { In } from 'typeorm';
import { SnapshotRow } from '../read-model/entities';

/** The cache of the engine's states. Positions of publications and the states after them are given in the same order. */
@Injectable()
export class Snapshots {
  private readonly read = batched((publications: readonly number[]) => this.texts(publications));
  private readonly write = batched((rows: readonly SnapshotRow[][]) =>
    insertRows(this.models.db, SnapshotRow, rows.flat(), 'ignore'),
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
