import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Page } from '@plumbline/event-log';
import {
  ImportFiles,
  ListDisruptions,
  ListMappings,
  ListObservations,
  RecordDisruption,
  RemoveMapping,
  ReverseImport,
  SaveMapping,
} from '@plumbline/market-data';
import type { FastifyRequest } from 'fastify';
import { CommandRoute, Commands } from '../http/commands';
import { type Known, PageOf, PageQuery, ReadRoute, Reads } from '../http/reads';
import { ApiUploads, identityOf, withUploads } from '../http/uploads';
import { periodOf } from '../http/validation';
import {
  Disruption,
  DisruptionRequest,
  ImportAnswer,
  ImportPath,
  ImportQuery,
  MappingPath,
  MappingRequest,
  NamedMapping,
  Observation,
  ObservationsQuery,
  ReversalAnswer,
  ReversalRequest,
} from './market-data.dto';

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

  @CommandRoute('imports/:position/reversal', 'Undo an import, by a new one', ReversalAnswer, ['operator'])
  async reverseImport(
    @Req() request: FastifyRequest,
    @Param() { position }: ImportPath,
    @Body() body: ReversalRequest,
  ): Promise<ReversalAnswer> {
    return {
      files: await this.commands.run(
        request,
        { command: 'reverse', body: [position, body] },
        (origin, progress) => new ReverseImport(position, body, origin, progress),
      ),
    };
  }

  @CommandRoute('mappings', "Save the options that read a vendor's file", NamedMapping, ['operator'])
  saveMapping(@Req() request: FastifyRequest, @Body() body: MappingRequest): Promise<NamedMapping> {
    const { name, ...mapping } = body;
    return this.commands.run(
      request,
      { command: 'mappings save', body },
      (origin) => new SaveMapping(name, mapping, origin),
    );
  }

  @CommandRoute('mappings/:name/removal', 'Remove a saved mapping', NamedMapping, ['operator'])
  removeMapping(@Req() request: FastifyRequest, @Param() { name }: MappingPath): Promise<NamedMapping> {
    return this.commands.run(
      request,
      { command: 'mappings remove', body: name },
      (origin) => new RemoveMapping(name, origin),
    );
  }

  @ReadRoute('mappings', 'List the saved mappings, by name', PageOf(NamedMapping))
  listMappings(@Query() query: PageQuery): Promise<Known<Page<NamedMapping>>> {
    return this.reads.at(query, (knownAt) => new ListMappings(query, knownAt));
  }

  @CommandRoute('disruptions', 'Declare a market disruption', Disruption, ['operator'])
  declareDisruption(@Req() request: FastifyRequest, @Body() body: DisruptionRequest): Promise<Disruption> {
    return this.commands.run(
      request,
      { command: 'disruptions declare', body },
      (origin) => new RecordDisruption('declare', body, origin),
    );
  }

  @CommandRoute('disruptions/endings', 'End a market disruption', Disruption, ['operator'])
  endDisruption(@Req() request: FastifyRequest, @Body() body: DisruptionRequest): Promise<Disruption> {
    return this.commands.run(
      request,
      { command: 'disruptions end', body },
      (origin) => new RecordDisruption('end', body, origin),
    );
  }

  @ReadRoute('disruptions', 'List market disruptions, oldest first', PageOf(Disruption))
  listDisruptions(@Query() query: PageQuery): Promise<Known<Page<Disruption>>> {
    return this.reads.at(query, (knownAt) => new ListDisruptions(query, knownAt));
  }

  @ReadRoute('observations', "List a series' values, oldest first", PageOf(Observation))
  listObservations(@Query() query: ObservationsQuery): Promise<Known<Page<Observation>>> {
    const filter = { series: query.series, history: query.history, ...periodOf(query) };
    return this.reads.at(query, (knownAt) => new ListObservations(filter, query, knownAt));
  }
}
