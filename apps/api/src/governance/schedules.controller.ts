import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Page } from '@plumbline/event-log';
import { EndSignOff, GiveSignOff, ListSignOffs } from '@plumbline/governance';
import type { FastifyRequest } from 'fastify';
import { CommandRoute, Commands } from '../http/commands';
import { type Known, PageOf, PageQuery, ReadRoute, Reads } from '../http/reads';
import { ReasonRequest } from './proposals.dto';
import { Schedule, SchedulePath, ScheduleRequest } from './schedules.dto';

@ApiTags('Indexes')
@Controller('v1/schedules')
export class SchedulesController {
  constructor(
    private readonly commands: Commands,
    private readonly reads: Reads,
  ) {}

  @CommandRoute('', 'Give a standing sign-off, under which each day is published', Schedule, ['operator'])
  addSchedule(@Req() request: FastifyRequest, @Body() body: ScheduleRequest): Promise<Schedule> {
    return this.commands.run(request, { command: 'schedules add', body }, (origin) => new GiveSignOff(body, origin));
  }

  @CommandRoute(':id/ending', 'End a standing sign-off', Schedule, ['operator'])
  endSchedule(
    @Req() request: FastifyRequest,
    @Param() { id }: SchedulePath,
    @Body() { reason }: ReasonRequest,
  ): Promise<Schedule> {
    return this.commands.run(
      request,
      { command: 'schedules end', body: [id, reason] },
      (origin) => new EndSignOff(id, reason, origin),
    );
  }

  @ReadRoute('', 'List the standing sign-offs, oldest first', PageOf(Schedule))
  listSchedules(@Query() query: PageQuery): Promise<Known<Page<Schedule>>> {
    return this.reads.at(query, (knownAt) => new ListSignOffs(query, knownAt));
  }
}
