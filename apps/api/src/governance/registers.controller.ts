import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import { LIMITS } from '@plumbline/books';
import { isoDate } from '@plumbline/calendar';
import { Clock, type Page } from '@plumbline/event-log';
import { sha256 } from '@plumbline/extracts';
import {
  type ComplaintStep,
  HandleComplaint,
  ListCommunications,
  ListComplaints,
  RecordCommunication,
  RecordComplaint,
} from '@plumbline/governance';
import type { FastifyRequest } from 'fastify';
import { CommandRoute, Commands } from '../http/commands';
import { OCTETS, octetsOf } from '../http/octets';
import { type Known, PageOf, ReadRoute, Reads } from '../http/reads';
import { IndexPath } from '../indexes/indexes.dto';
import { IndexFilterQuery } from './public.dto';
import {
  AssignmentRequest,
  ClosingRequest,
  CommunicationRequest,
  CommunicationRow,
  ComplaintPath,
  ComplaintRequest,
  ComplaintRow,
  DocumentQuery,
} from './registers.dto';

@ApiTags('Complaints and communications')
@Controller('v1')
export class RegistersController {
  constructor(
    private readonly commands: Commands,
    private readonly reads: Reads,
    private readonly clock: Clock,
  ) {}

  @CommandRoute('indexes/:index/complaints', 'Record a complaint', ComplaintRow, ['oversight', 'operator'])
  complain(
    @Req() request: FastifyRequest,
    @Param() { index }: IndexPath,
    @Body() body: ComplaintRequest,
  ): Promise<ComplaintRow> {
    const receipt = {
      from: body.from,
      text: body.text,
      received: body.received ?? isoDate(this.clock.today()),
    };
    return this.commands.run(
      request,
      { command: 'complaint', body: [index, body] },
      (origin) => new RecordComplaint(index, receipt, origin),
    );
  }

  @CommandRoute('complaints/:id/documents', 'File a document with a complaint', ComplaintRow, ['oversight', 'operator'])
  @ApiConsumes(OCTETS)
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async fileDocument(
    @Req() request: FastifyRequest,
    @Param() { id }: ComplaintPath,
    @Query() { name }: DocumentQuery,
  ): Promise<ComplaintRow> {
    const content = await octetsOf(request, name, LIMITS.documentBytes);
    return this.handle(request, id, { action: 'file', name, content }, [name, sha256(content)]);
  }

  @CommandRoute('complaints/:id/investigator', 'Name the investigator of a complaint', ComplaintRow, ['oversight'])
  assignComplaint(
    @Req() request: FastifyRequest,
    @Param() { id }: ComplaintPath,
    @Body() body: AssignmentRequest,
  ): Promise<ComplaintRow> {
    return this.handle(request, id, { ...body, action: 'assign' }, body);
  }

  @CommandRoute('complaints/:id/outcome', 'Close a complaint, as its investigator', ComplaintRow, ['oversight'])
  closeComplaint(
    @Req() request: FastifyRequest,
    @Param() { id }: ComplaintPath,
    @Body() body: ClosingRequest,
  ): Promise<ComplaintRow> {
    return this.handle(request, id, { ...body, action: 'close' }, body);
  }

  @ReadRoute('complaints', 'List complaints', PageOf(ComplaintRow))
  listComplaints(@Query() query: IndexFilterQuery): Promise<Known<Page<ComplaintRow>>> {
    return this.reads.at(query, (knownAt) => new ListComplaints(query.index, query, knownAt));
  }

  @CommandRoute(
    'indexes/:index/communications',
    'Record a communication with a contributor or submitter',
    CommunicationRow,
    ['operator', 'committee', 'oversight'],
  )
  communicate(
    @Req() request: FastifyRequest,
    @Param() { index }: IndexPath,
    @Body() body: CommunicationRequest,
  ): Promise<CommunicationRow> {
    const exchange = { ...body, at: new Date(body.at ?? this.clock.now()).toISOString() };
    return this.commands.run(
      request,
      { command: 'communication', body: [index, body] },
      (origin) => new RecordCommunication(index, exchange, origin),
    );
  }

  @ReadRoute('communications', 'List communications', PageOf(CommunicationRow))
  listCommunications(@Query() query: IndexFilterQuery): Promise<Known<Page<CommunicationRow>>> {
    return this.reads.at(query, (knownAt) => new ListCommunications(query.index, query, knownAt));
  }

  private handle(request: FastifyRequest, id: string, step: ComplaintStep, body: unknown): Promise<ComplaintRow> {
    return this.commands.run(
      request,
      { command: `complaint-${step.action}`, body: [id, body] },
      (origin) => new HandleComplaint(id, step, origin),
    );
  }
}
