import { Injectable } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ListAnnouncements, ProposalRepository } from '@plumbline/governance';
import { announcementNotices } from './announcement-notices';
import { DeliveryFailures } from './delivery-failures';
import { LevelCheck } from './level-check';
import type { Notice } from './notice';
import { voteNotices } from './vote-notices';

/** All that there is to tell anyone, from the log and the time. */
@Injectable()
export class NoticesService {
  constructor(
    private readonly queries: QueryBus,
    private readonly proposals: ProposalRepository,
    private readonly levels: LevelCheck,
    private readonly deliveries: DeliveryFailures,
  ) {}

  /** Without `levelCheckMs`, levels are not checked. */
  async all(knownAt: number, now: Date, levelCheckMs: number | undefined): Promise<Notice[]> {
    const everything = { limit: Number.MAX_SAFE_INTEGER };
    const announcements = await this.queries.execute(new ListAnnouncements(undefined, everything, knownAt));
    return [
      ...voteNotices(await this.proposals.list(knownAt, { status: 'open' }), now),
      ...(levelCheckMs === undefined ? [] : await this.levels.notices(knownAt, now, levelCheckMs)),
      ...(await this.deliveries.notices()),
      ...announcementNotices(announcements.items, now),
    ];
  }
}
