import { Injectable } from '@nestjs/common';
import type { FactRecord, RecordKind } from '@plumbline/engine';
import { ReadModels } from '@plumbline/event-log';
import { LessThanOrEqual } from 'typeorm';
import { ImportRow } from './entities';
import type { View } from './view';

export interface KeyedRecord extends FactRecord {
  readonly key: string;
}

/** Reads dated records. */
@Injectable()
export class RecordStore {
  constructor(private readonly models: ReadModels) {}

  /** The position of the last import of a kind, or 0. */
  async lastImportOf(kind: RecordKind, knownAt: number): Promise<number> {
    return (await this.models.db.maximum(ImportRow, 'position', { kind, position: LessThanOrEqual(knownAt) })) ?? 0;
  }

  /** The earliest date that one import's records of these subjects bear on, in any of their versions. */
  async firstDateIn(position: number, kind: RecordKind, subjects?: readonly string[]): Promise<string | undefined> {
    const [row] = await this.models.db.query<{ first: string | null }[]>(
      `select min(least(version.date, (version.fields ->> 'announced')::date)) as first
       from records as changed join records as version using (kind, subject, key)
       where kind = $1 and ($2::text[] is null or subject = any($2)) and changed.position = $3`,
      [kind, subjects ?? null, position],
    );
    return row?.first ?? undefined;
  }

  /** The newest version of each record, cancellations included. Without `subjects`, of every subject. */
  newest(kind: RecordKind, { knownAt, without = [] }: View, subjects?: readonly string[]): Promise<KeyedRecord[]> {
    return this.models.db.query<KeyedRecord[]>(
      `select distinct on (subject, key) key, fields, position from records
       where kind = $1 and position <= $2 and position <> all($4) and ($3::text[] is null or subject = any($3))
       order by subject, key, position desc`,
      [kind, knownAt, subjects ?? null, without],
    );
  }
}
