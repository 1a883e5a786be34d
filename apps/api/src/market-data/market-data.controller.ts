import { Controller, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Page } from '@plumbline/event-log';
import { ImportFiles, ListObservations } from '@plumbline/market-data';
import type { FastifyRequest } from 'fastify';
import { CommandRoute, Commands } from '../http/commands';
import { type Known, PageOf, ReadRoute, Reads } from '../http/reads';
import { ApiUploads, identityOf, withUploads } from '../http/uploads';
import { periodOf } from '../http/validation';
import { ImportAnswer, ImportQuery, Observation, ObservationsQuery } from './market-data.dto';

@ApiTags('Market data')
@Controller('v1')
export class MarketDataController {
  constructor(
    private readonly commands: Commands,
    private readonly reads: Reads,
  ) {}

  @CommandRoute('imports', 'Record data files, all or none', ImportAnswer, ['operator'])
  @ApiUploads({ file: 'Data files' })
  importFiles(@Req() request: FastifyRequest, @Query() options: ImportQuery): Promise<ImportAnswer> {
    return withUploads(request, ['file'], async (uploads) => ({
      files: await this.commands.run(
        request,
        { command: 'import', body: [options, identityOf(uploads)] },
        (origin, progress) => new ImportFiles(uploads, options, origin, progress),
      ),
    }));
  }

  @ReadRoute('observations', "List a series' values, oldest first", PageOf(Observation))
  listObservations(@Query() query: ObservationsQuery): Promise<Known<Page<Observation>>> {
    const filter = { series: query.series, history: query.history, ...periodOf(query) };
    return this.reads.at(query, (knownAt) => new ListObservations(filter, query, knownAt));
  }
}
