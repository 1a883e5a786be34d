import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, type PageRequest, ReadModels, sliceOf } from '@plumbline/event-log';
import { LessThanOrEqual } from 'typeorm';
import type { Announcement } from '../events';
import { AnnouncementRow } from '../read-model/entities';

export interface AnnouncementView extends Announcement {
  readonly time: string;
  readonly position: number;
  readonly supersededBy?: string;
}

export class ListAnnouncements extends Query<Page<AnnouncementView>> {
  constructor(
    /** By default, all. */
    readonly indexes: readonly string[] | undefined,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListAnnouncements)
export class ListAnnouncementsHandler implements IQueryHandler<ListAnnouncements> {
  constructor(private readonly models: ReadModels) {}

  async execute({ indexes, page, knownAt }: ListAnnouncements): Promise<Page<AnnouncementView>> {
    const rows = await this.models.db.find(AnnouncementRow, {
      where: { position: LessThanOrEqual(knownAt) },
      order: { position: 'ASC' },
    });
    const successors = new Map(
      rows.flatMap(({ announcement: { id, supersedes } }) => supersedes.map((old) => [old, id])),
    );
    const visible = rows.filter(({ index }) => indexes?.includes(index) ?? true);
    return sliceOf(
      visible.map(({ announcement, time, position }) => ({
        ...announcement,
        time,
        position,
        supersededBy: successors.get(announcement.id),
      })),
      page,
    );
  }
}
