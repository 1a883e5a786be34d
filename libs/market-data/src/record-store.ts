import { Injectable } from '@nestjs/common';
import type { FactRecord, RecordKind } from '@plumbline/engine';
import { ReadModels } from '@plumbline/event-log';
import { LessThanOrEqual } from 'typeorm';
import { ImportRow } from './entities';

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

  /** The newest version of each record, cancellations included. Without `subjects`, of every subject. */
  newest(kind: RecordKind, knownAt: number, subjects?: readonly string[]): Promise<KeyedRecord[]> {
    return this.models.db.query<KeyedRecord[]>(
      `select distinct on (subject, key) key, fields, position from records
       where kind = $1 and position <= $2 and ($3::text[] is null or subject = any($3))
       order by subject, key, position desc`,
      [kind, knownAt, subjects ?? null],
    );
  }
}
