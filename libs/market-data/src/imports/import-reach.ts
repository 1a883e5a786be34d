import { Injectable } from '@nestjs/common';
import { type Day, MICROS_PER_DAY, toDay, utcDayOf } from '@plumbline/calendar';
import { type IndexRules, type RecordKind, securityRecordKindsIn } from '@plumbline/engine';
import { ReadModels } from '@plumbline/event-log';
import { methodologyOf } from '@plumbline/methodologies';
import { Between } from 'typeorm';
import { RecordStore } from '../facts/record-store';
import { SeriesStore } from '../facts/series-store';
import { ImportRow } from '../read-model/entities';

export type { ImportRow };

/** Everything that an index reads, by name. */
export interface Subjects {
  readonly series: readonly string[];
  readonly ticks: readonly string[];
  readonly calendars: readonly string[];
  /** It reads every record of these kinds. */
  readonly kinds: readonly RecordKind[];
  /** Of these kinds, it reads only the records of its own series. */
  readonly kindsOfSeries: readonly RecordKind[];
}

export function kindsReadBy(rules: IndexRules): Pick<Subjects, 'kinds' | 'kindsOfSeries'> {
  return {
    kinds: methodologyOf(rules.definition).constituents?.recordKinds ?? [],
    kindsOfSeries: securityRecordKindsIn(rules),
  };
}

/** A closure can move a key date to a day before it. */
const CALENDAR_REACH_IN_DAYS = 14;

/** Says how far back an import can have any effect. */
@Injectable()
export class ImportReach {
  constructor(
    private readonly models: ReadModels,
    private readonly series: SeriesStore,
    private readonly records: RecordStore,
  ) {}

  importsBetween(after: number, through: number): Promise<ImportRow[]> {
    return this.models.db.find(ImportRow, {
      where: { position: Between(after + 1, through) },
      order: { position: 'ASC' },
    });
  }

  /** The earliest day that it can affect for any index, known without a query. */
  earliest({ kind, file }: ImportRow): Day {
    const from = file.from === undefined ? Infinity : toDay(file.from);
    return kind === 'observations' ? from : kind === 'ticks' ? from - 1 : -Infinity;
  }

  /** The first day that it can affect for an index that reads these. Infinite if it touches none of them. */
  async firstDay(row: ImportRow, subjects: Subjects): Promise<Day> {
    const { position, kind } = row;
    if (kind === 'observations') return this.series.firstKeyIn(position, kind, subjects.series, this.earliest(row));
    if (kind === 'ticks') {
      return (
        utcDayOf(await this.series.firstKeyIn(position, kind, subjects.ticks, this.earliest(row) * MICROS_PER_DAY)) - 1
      );
    }
    const isWhole = subjects.kinds.includes(kind);
    if (!isWhole && kind !== 'calendars' && kind !== 'disruptions' && !subjects.kindsOfSeries.includes(kind))
      return Infinity;
    const names = kind === 'calendars' ? subjects.calendars : isWhole ? undefined : subjects.series;
    const date = await this.records.firstDateIn(position, kind, names);
    if (date === undefined) return Infinity;
    // A bond's future calls and sinks are in every yield that was ever worked out for it, and a futures contract
    // may have been held at any time before it expires.
    return kind === 'schedules' || kind === 'futures'
      ? -Infinity
      : toDay(date) - (kind === 'calendars' ? CALENDAR_REACH_IN_DAYS : 0);
  }
}
