import { Controller, Param, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { Diff, type Input, ListUnappliedCorrections, ListUses, ReadTimeline, ResolveMoment } from '@plumbline/audit';
import { toDay } from '@plumbline/calendar';
import type { Page } from '@plumbline/event-log';
import { Refusal } from '@plumbline/refusal';
import { type Known, MomentQuery, PageOf, ReadRoute, Reads } from '../http/reads';
import { IndexPath } from '../indexes/indexes.dto';
import { DifferenceRowPage, DiffQuery, IndexTimeline, UseRow, UsesQuery } from './replay.dto';

@ApiTags('Replay')
@Controller('v1')
export class ReplayController {
  constructor(
    private readonly reads: Reads,
    private readonly queries: QueryBus,
  ) {}

  @ReadRoute('differences', 'List the levels and weights that differ between two moments, by cause', DifferenceRowPage)
  async diff(@Query() query: DiffQuery): Promise<DifferenceRowPage> {
    const since = await this.queries.execute(new ResolveMoment(query.since));
    const close = query.date === undefined ? undefined : toDay(query.date);
    const page = await this.reads.at(query, (knownAt) => new Diff(query.ticker, since, close, query, knownAt));
    const unapplied = new ListUnappliedCorrections(query.ticker, { since }, page.knownAt);
    return { ...page, since, unappliedCorrections: await this.queries.execute(unapplied) };
  }

  @ReadRoute(
    'indexes/:index/timeline',
    "Read a ticker's decisions, disruptions, versions and weights over time",
    IndexTimeline,
  )
  readTimeline(@Param() { index }: IndexPath, @Query() query: MomentQuery): Promise<Known<IndexTimeline>> {
    return this.reads.at(query, (knownAt) => new ReadTimeline(index, knownAt));
  }

  @ReadRoute('uses', 'List the published levels that used an input', PageOf(UseRow))
  listUses(@Query() query: UsesQuery): Promise<Known<Page<UseRow>>> {
    return this.reads.at(query, (knownAt) => new ListUses(inputOf(query), query, knownAt));
  }
}

function inputOf({ series, date, event }: UsesQuery): Input {
  if (event === undefined && series !== undefined && date !== undefined) return { series, day: toDay(date) };
  if (event !== undefined && series === undefined && date === undefined) return { position: event };
  throw new Refusal('invalid', 'name either a series and a date, or an event');
}
