import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { CANCELLED, QUALITIES, type Quality } from '@plumbline/books';
import { type Day, FIRST_DAY, isoDate, LAST_DAY, toDay } from '@plumbline/calendar';
import { cursorOf, type Page, pageOf, type PageRequest, ReadModels } from '@plumbline/event-log';
import { quoted, Refusal } from '@plumbline/refusal';
import { In } from 'typeorm';
import { currentIndexes, noPoints } from '../read-model/blocks';
import { ImportRow } from '../read-model/entities';
import { SeriesStore } from './series-store';

/** A value is set aside when one of a better quality is on record for its day. A `cancelled` row withdraws the one before it. */
export const OBSERVATION_STATUSES = ['current', 'replaced', 'set-aside', 'cancelled'] as const;

export interface ObservationView {
  readonly date: string;
  readonly series: string;
  readonly value: string;
  readonly quality: Quality;
  readonly status: (typeof OBSERVATION_STATUSES)[number];
  readonly position: number;
  readonly source: string;
  readonly actor: string;
  readonly time: string;
  readonly reason?: string;
}

export interface ObservationFilter {
  readonly series: string;
  readonly from?: Day;
  readonly to?: Day;
  /** Lists the values that were replaced or set aside, and the cancellations too, each before the one that prevails. */
  readonly history?: boolean;
}

export class ListObservations extends Query<Page<ObservationView>> {
  constructor(
    readonly filter: ObservationFilter,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListObservations)
export class ListObservationsHandler implements IQueryHandler<ListObservations> {
  constructor(
    private readonly store: SeriesStore,
    private readonly models: ReadModels,
  ) {}

  async execute({ filter, page, knownAt }: ListObservations): Promise<Page<ObservationView>> {
    const { series, to = LAST_DAY, history = false } = filter;
    const [afterDay, afterPosition] = cursorOf(page, /^(-?\d{1,6}) (\d{1,15}\.\d)$/).map(Number);
    const from = afterDay ?? filter.from ?? FIRST_DAY;
    const points =
      (await this.store.versions('observations', [{ name: series, from, to }], { knownAt })).get(series) ?? noPoints();
    if (points.keys.length === 0 && !(await this.store.lastKeys('observations', [series], knownAt)).has(series)) {
      throw new Refusal('not-found', `no series called ${quoted(series)} is known at position ${knownAt}`);
    }

    const current = new Set(currentIndexes(points));
    const all = points.keys
      .map((day, at) => {
        const rank = points.ranks[at] ?? 0;
        const [value = '', position = 0] = [points.texts[at], points.positions[at]];
        if (value === CANCELLED) return { day, rank, status: 'cancelled' as const, value: '', position };
        const isReplaced = points.keys[at + 1] === day && points.ranks[at + 1] === rank;
        const status: ObservationView['status'] = current.has(at) ? 'current' : isReplaced ? 'replaced' : 'set-aside';
        return { day, rank, status, value, position };
      })
      .filter(({ day, status }) => day >= from && day <= to && (history || status === 'current'));
    const start =
      all.findIndex(({ day, position, rank }) => day === afterDay && Number(`${position}.${rank}`) === afterPosition) +
      1;
    const versions = all.slice(start, start + page.limit + 1);

    const rows = await this.models.db.findBy(ImportRow, {
      position: In([...new Set(versions.map(({ position }) => position))]),
    });
    const imports = new Map(rows.map((row) => [row.position, row]));
    const items = versions.map(({ day, value, position, rank, status }): ObservationView => {
      const { actor = '', time = '', file } = imports.get(position) ?? {};
      const quality = QUALITIES[rank] ?? 'traded';
      return {
        date: isoDate(day),
        series,
        value,
        quality,
        status,
        position,
        source: file?.source ?? '',
        actor,
        time,
        reason: file?.reason,
      };
    });
    return pageOf(
      items,
      page,
      ({ date, position, quality }) => `${toDay(date)} ${position}.${QUALITIES.indexOf(quality)}`,
    );
  }
}
