import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Day, FIRST_DAY, isoDate, LAST_DAY, toDay } from '@plumbline/calendar';
import { cursorOf, type Page, pageOf, type PageRequest, ReadModels } from '@plumbline/event-log';
import { quoted, Refusal } from '@plumbline/refusal';
import { In } from 'typeorm';
import { ImportRow } from './entities';
import { SeriesStore } from './series-store';

export interface ObservationView {
  readonly date: string;
  readonly series: string;
  readonly value: string;
  readonly status: 'current' | 'replaced';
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
  /** Lists replaced values too, each before its correction. */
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
    const [afterDay, afterPosition = 0] = cursorOf(page, /^(-?\d{1,6}) (\d{1,15})$/).map(Number);
    const from = afterDay ?? filter.from ?? FIRST_DAY;
    const points = (await this.store.versions('observations', [{ name: series, from, to }], knownAt)).get(series);
    if (!points?.keys.length && !(await this.store.lastKeys('observations', [series], knownAt)).has(series)) {
      throw new Refusal('not-found', `no series called ${quoted(series)} is known at position ${knownAt}`);
    }

    const versions = (points?.keys ?? [])
      .map((day, at) => ({
        day,
        value: points?.texts[at] ?? '',
        position: points?.positions[at] ?? 0,
        isCurrent: points?.keys[at + 1] !== day,
      }))
      .filter(({ day, position }) => day <= to && (day > from || (day === from && position > afterPosition)))
      .filter(({ isCurrent }) => history || isCurrent)
      .slice(0, page.limit + 1);

    const rows = await this.models.db.findBy(ImportRow, {
      position: In([...new Set(versions.map(({ position }) => position))]),
    });
    const imports = new Map(rows.map((row) => [row.position, row]));
    const items = versions.map(({ day, value, position, isCurrent }): ObservationView => {
      const { actor = '', time = '', file } = imports.get(position) ?? {};
      const status = isCurrent ? 'current' : 'replaced';
      return {
        date: isoDate(day),
        series,
        value,
        status,
        position,
        source: file?.source ?? '',
        actor,
        time,
        reason: file?.reason,
      };
    });
    return pageOf(items, page, ({ date, position }) => `${toDay(date)} ${position}`);
  }
}
