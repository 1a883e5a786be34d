import { Injectable } from '@nestjs/common';
import type { FactRecord, RecordKind } from '@plumbline/engine';
import { batched, ReadModels } from '@plumbline/event-log';
import { LessThanOrEqual } from 'typeorm';
import { KINDS_THAT_REACH_BACK } from '../events';
import { ImportRow } from '../read-model/entities';
import type { View } from './view';

export interface KeyedRecord extends FactRecord {
  readonly key: string;
}

interface Question extends View {
  readonly kind: RecordKind;
  readonly subjects?: readonly string[];
}

type Since = Readonly<{ kind: RecordKind; after: number; knownAt: number }>;

function groupOf({ kind, knownAt, without, subjects }: Question): string {
  return JSON.stringify([kind, knownAt, without, subjects === undefined]);
}

/** Reads dated records. */
@Injectable()
export class RecordStore {
  private readonly lastImports = batched(
    ([{ kind, knownAt }]: readonly [Question, ...Question[]]) =>
      this.models.db.maximum(ImportRow, 'position', { kind, position: LessThanOrEqual(knownAt) }),
    groupOf,
  );

  private readonly versions = batched((asked: readonly [Question, ...Question[]]) => {
    const [{ kind, knownAt, without = [], subjects }] = asked;
    return this.models.db.query<(KeyedRecord & { subject: string })[]>(
      `select distinct on (subject, key) subject, key, fields, position from records
       where kind = $1 and position <= $2 and position <> all($4) and ($3::text[] is null or subject = any($3))
       order by subject, key, position desc`,
      [kind, knownAt, subjects ? [...new Set(asked.flatMap((each) => each.subjects ?? []))] : null, without],
    );
  }, groupOf);

  private readonly changes = batched(
    ([{ kind, after, knownAt }]: readonly [Since, ...Since[]]) =>
      this.models.db.query<KeyedRecord[]>(
        `select distinct on (subject, key) key, fields, position from records
         where kind = $1 and position > $2 and position <= $3 order by subject, key, position desc`,
        [kind, after, knownAt],
      ),
    (since) => JSON.stringify(since),
  );

  constructor(private readonly models: ReadModels) {}

  /** The position of the last import of a kind, or 0. */
  async lastImportOf(kind: RecordKind, knownAt: number): Promise<number> {
    return (await this.lastImports({ kind, knownAt })) ?? 0;
  }

  /** The positions of the imports that corrected anything, or whose records bear on days before their own. */
  async withdrawalsBetween(after: number, through: number): Promise<number[]> {
    const rows = await this.models.db.query<{ position: number }[]>(
      `select position from imports
       where position > $1 and position <= $2 and (kind = any($3) or (file ->> 'corrected')::bigint > 0)`,
      [after, through, KINDS_THAT_REACH_BACK],
    );
    return rows.map(({ position }) => position);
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

  /** The newest version of each record that was imported after one position and up to another. */
  newestBetween(kind: RecordKind, after: number, knownAt: number): Promise<KeyedRecord[]> {
    return this.changes({ kind, after, knownAt });
  }

  /** The newest version of each record, cancellations included. Without `subjects`, of every subject. */
  async newest(kind: RecordKind, { knownAt, without }: View, subjects?: readonly string[]): Promise<KeyedRecord[]> {
    const records = await this.versions({ kind, knownAt, without, subjects });
    if (!subjects || records.length === 0) return records;
    const wanted = new Set(subjects);
    return records.filter(({ subject }) => wanted.has(subject));
  }
}
