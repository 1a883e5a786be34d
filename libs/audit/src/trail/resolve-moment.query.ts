import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { parseInstant } from '@plumbline/calendar';
import { ReadModels } from '@plumbline/event-log';
import { LevelsPublished, RebalanceDecided } from '@plumbline/indexes';
import { quoted, Refusal } from '@plumbline/refusal';
import { LessThanOrEqual } from 'typeorm';
import { TrailRow } from './entities';

/** The position that a read is made at: the head, or a position or an instant that the reader names. */
export class ResolveMoment extends Query<number> {
  constructor(
    readonly knownAt: string | undefined,
    /** With no moment named: whether to wait for a publication that has not answered yet. */
    readonly upTo: 'head' | 'settled' = 'head',
  ) {
    super();
  }
}

@QueryHandler(ResolveMoment)
export class ResolveMomentHandler implements IQueryHandler<ResolveMoment> {
  constructor(private readonly models: ReadModels) {}

  async execute({ knownAt, upTo }: ResolveMoment): Promise<number> {
    if (knownAt === undefined && upTo === 'settled')
      return this.models.settled([LevelsPublished.name, RebalanceDecided.name]);
    const head = await this.models.catchUp();
    if (knownAt === undefined) return head;
    if (/^\d+$/.test(knownAt)) {
      if (Number(knownAt) > head)
        throw new Refusal('invalid', `position ${knownAt} is past the end of the log, which is ${head}`);
      return Number(knownAt);
    }
    const instant = parseInstant(knownAt);
    if (instant === undefined) {
      throw new Refusal(
        'invalid',
        `${quoted(knownAt)} is neither a position nor an instant such as 2025-03-07T17:00:00Z`,
      );
    }
    const last = await this.models.db.findOne(TrailRow, {
      where: { knownFrom: LessThanOrEqual(instant) },
      order: { knownFrom: 'DESC', position: 'DESC' },
    });
    return last?.position ?? 0;
  }
}
