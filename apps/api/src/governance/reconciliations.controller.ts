import { Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { User } from '@plumbline/access';
import type { Page } from '@plumbline/event-log';
import { ListReconciliations, Reconcile, type ReconcileRequest } from '@plumbline/governance';
import { invalid, Refusal } from '@plumbline/refusal';
import type { FastifyRequest } from 'fastify';
import { SignedIn } from '../http/access.guard';
import { CommandRoute, Commands } from '../http/commands';
import { type Known, PageOf, ReadRoute, Reads } from '../http/reads';
import { ApiUploads, identityOf, type Upload, withUploads } from '../http/uploads';
import { periodOf } from '../http/validation';
import { IndexFilterQuery } from './public.dto';
import { Reconciliation, ReconciliationPath, ReconciliationQuery, RecordedReconciliation } from './reconciliations.dto';

const RECORDERS = ['operator', 'oversight'] as const;

@ApiTags('Reconciliation')
@Controller('v1')
export class ReconciliationsController {
  constructor(
    private readonly commands: Commands,
    private readonly reads: Reads,
  ) {}

  @CommandRoute('levels/:ticker/reconciliations', "Compare levels with an outside file's", Reconciliation, [
    ...RECORDERS,
    'committee',
    'auditor',
  ])
  @ApiUploads({ file: 'One file of levels', weights: 'At most one file of constituents' })
  reconcile(
    @Req() request: FastifyRequest,
    @SignedIn() user: User,
    @Param() { ticker }: ReconciliationPath,
    @Query() query: ReconciliationQuery,
  ): Promise<Reconciliation> {
    return withUploads(request, ['file', 'weights'], (uploads) => {
      if (query.record && !RECORDERS.some((role) => user.roles.includes(role)))
        throw new Refusal('forbidden', 'recording a reconciliation needs the role operator or oversight');
      const asked = requestOf(ticker, query, uploads);
      return this.commands.run(
        request,
        { command: 'reconcile', body: [ticker, query, identityOf(uploads)] },
        (origin) => new Reconcile(asked, origin),
      );
    });
  }

  @ReadRoute('reconciliations', 'List the recorded reconciliations', PageOf(RecordedReconciliation))
  listReconciliations(@Query() query: IndexFilterQuery): Promise<Known<Page<RecordedReconciliation>>> {
    return this.reads.at(query, (knownAt) => new ListReconciliations(query.index, query, knownAt));
  }
}

function requestOf(name: string, query: ReconciliationQuery, uploads: readonly Upload[]): ReconcileRequest {
  const { from, to, toleranceBp, date, weightToleranceBp, record, ...reading } = query;
  const [file, weights] = ['file', 'weights'].map((field) => uploads.find((upload) => upload.field === field));
  if (!file || uploads.length > (weights ? 2 : 1))
    throw invalid('send one file of levels, and at most one of constituents');
  if (!weights && (date ?? weightToleranceBp) !== undefined)
    throw invalid('a date and a tolerance for weights need a file of constituents');
  const numberOf = (text?: string): number | undefined => (text === undefined ? undefined : Number(text));
  return {
    ...{ name, file, reading, record, ...periodOf({ from, to }), toleranceBp: numberOf(toleranceBp) },
    weights: weights && { file: weights, date, toleranceBp: numberOf(weightToleranceBp) },
  };
}
