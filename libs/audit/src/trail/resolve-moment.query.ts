import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { parseInstant } from '@plumbline/calendar';
import { Clock, ReadModels } from '@plumbline/event-log';
import { LevelsPublished, RebalanceDecided } from '@plumbline/indexes';
import { quoted, Refusal } from '@plumbline/refusal';
import { LessThanOrEqual, MoreThanOrEqual } from 'typeorm';
import { TrailRow } from './entities';

/** The position that a read is made at: the head, or a position, an instant or `now` that the reader names. */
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
  constructor(
    private readonly models: ReadModels,
    private readonly clock: Clock,
  ) {}

  async execute({ knownAt, upTo }: ResolveMoment): Promise<number> {
    if (knownAt === undefined && upTo === 'settled')
      return this.models.settled([LevelsPublished.name, RebalanceDecided.name]);
    const head = await this.models.catchUp();
    if (knownAt === undefined || knownAt === 'now') return head;
    if (/^\d+$/.test(knownAt)) {
      if (Number(knownAt) > head)
        throw new Refusal('invalid', `position ${knownAt} is past the end of the log, which is ${head}`);
      return Number(knownAt);
    }
    const instant = parseInstant(knownAt);
    if (instant === undefined) {
      throw new Refusal(
        'invalid',
        `${quoted(knownAt)} is neither a position nor an instant such as 2025-03-07T17:00:00Z, nor \`now\``,
      );
    }
    // Another server's clock may be ahead of this one's, and a time that it has stamped has come.
    if (
      instant > this.clock.instant() &&
      !(await this.models.db.existsBy(TrailRow, { knownFrom: MoreThanOrEqual(instant) }))
    ) {
      throw new Refusal(
        'invalid',
        `${knownAt} is in the future, so what will be known then cannot be told: it is now ${this.clock.now().toISOString()}. Give \`now\` for the present`,
      );
    }
    const last = await this.models.db.findOne(TrailRow, {
      where: { knownFrom: LessThanOrEqual(instant) },
      order: { knownFrom: 'DESC', position: 'DESC' },
    });
    return last?.position ?? 0;
  }
}
