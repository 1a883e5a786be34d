import { Controller, Param, Query, Req } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { User } from '@plumbline/access';
import { ListEvents, ReadEvent, ResolveMoment } from '@plumbline/audit';
import { EventLog, type Page } from '@plumbline/event-log';
import { Embargo } from '@plumbline/governance';
import { Rebuild } from '@plumbline/indexes';
import type { FastifyRequest } from 'fastify';
import { SignedIn } from '../http/access.guard';
import { CommandRoute, Commands } from '../http/commands';
import { type Known, MomentQuery, PageOf, ReadRoute, Reads } from '../http/reads';
import { EventPath, EventsQuery, Head, RebuildAnswer, TrailEntry, WholeEvent } from './log.dto';

@ApiTags('Log')
@Controller('v1')
export class LogController {
  constructor(
    private readonly commands: Commands,
    private readonly reads: Reads,
    private readonly queries: QueryBus,
    private readonly log: EventLog,
    private readonly embargo: Embargo,
  ) {}

  @ReadRoute('events', 'List the audit trail, oldest first', PageOf(TrailEntry))
  listEvents(@Query() query: EventsQuery): Promise<Known<Page<TrailEntry>>> {
    const { index, stream, actor, type, from, to } = query;
    return this.reads.at(query, (knownAt) => new ListEvents({ index, stream, actor, type, from, to }, query, knownAt));
  }

  @ReadRoute('events/head', 'Read the last position', Head)
  async readHead(@Query() { knownAt }: MomentQuery): Promise<Head> {
    return {
      position: await (knownAt === undefined ? this.log.head() : this.queries.execute(new ResolveMoment(knownAt))),
    };
  }

  @ReadRoute('events/:position', 'Read one whole event', WholeEvent)
  async readEvent(@SignedIn() user: User, @Param() { position }: EventPath): Promise<WholeEvent> {
    const event = await this.queries.execute(new ReadEvent(position));
    await this.embargo.eventRead(user.name, event);
    return event;
  }

  @CommandRoute('rebuilds', 'Rebuild every projection from the log', RebuildAnswer, ['operator'])
  rebuild(@Req() request: FastifyRequest): Promise<RebuildAnswer> {
    return this.commands.run(request, { command: 'rebuild', body: null }, (_, progress) => new Rebuild(progress));
  }
}
