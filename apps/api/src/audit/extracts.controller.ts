import {
  applyDecorators,
  Body,
  Controller,
  Get,
  Header,
  Param,
  Query,
  Req,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Role, User } from '@plumbline/access';
import {
  DownloadExtract,
  type Extract,
  IssueExtract,
  ListExtracts,
  MakeExtract,
  ReadStatement,
} from '@plumbline/audit';
import type { Page } from '@plumbline/event-log';
import type { FastifyRequest } from 'fastify';
import { Allow, entitlementOf, PUBLIC_READERS, SignedIn } from '../http/access.guard';
import { CommandRoute, Commands } from '../http/commands';
import { ApiProblems } from '../http/openapi';
import { FileAnswer, ProgressInterceptor, progressOf } from '../http/progress.interceptor';
import { type Known, MomentQuery, PageOf, PageQuery, ReadRoute, Reads } from '../http/reads';
import { IndexPath } from '../indexes/indexes.dto';
import { BenchmarkStatement, ExtractPath, ExtractQuery, ExtractRow, IssueRequest, NewExtract } from './extracts.dto';

const ZIP = 'application/zip';
const EXTRACTORS: readonly Role[] = ['auditor', 'oversight'];

function ZipRoute(path: string, summary: string, roles: readonly Role[]): MethodDecorator {
  return applyDecorators(
    Get(path),
    Header('cache-control', 'no-store'),
    Allow(...roles),
    ApiOperation({ summary }),
    ApiOkResponse({ description: 'The extract', content: { [ZIP]: { schema: { type: 'string', format: 'binary' } } } }),
    ApiProblems(),
  );
}

@ApiTags('Extracts')
@Controller('v1')
export class ExtractsController {
  constructor(
    private readonly commands: Commands,
    private readonly reads: Reads,
    private readonly bus: CommandBus,
  ) {}

  @ZipRoute('indexes/:index/extract', "Make an extract of an index's Article 8 records", EXTRACTORS)
  @UseInterceptors(ProgressInterceptor)
  async makeExtract(
    @Req() request: FastifyRequest,
    @SignedIn() user: User,
    @Param() { index }: IndexPath,
    @Query() query: ExtractQuery,
  ): Promise<StreamableFile> {
    const { from, to, fromBase } = query;
    const progress = progressOf(request);
    progress('Starting');
    return fileOf(
      await this.reads.at(
        query,
        (knownAt) => new MakeExtract(index, { from, to, fromBase }, user.name, knownAt, progress),
      ),
    );
  }

  @CommandRoute('indexes/:index/extracts', 'Issue an extract to a regulator', NewExtract, EXTRACTORS)
  issueExtract(
    @Req() request: FastifyRequest,
    @Param() { index }: IndexPath,
    @Body() body: IssueRequest,
  ): Promise<NewExtract> {
    const { from, to, fromBase, regulator } = body;
    return this.commands.run(
      request,
      { command: 'issue-extract', body: [index, body] },
      (origin, progress) => new IssueExtract(index, { from, to, fromBase }, regulator, origin, progress),
    );
  }

  @ReadRoute('extracts', 'List issued extracts; for a regulator, its own', PageOf(ExtractRow), [
    ...EXTRACTORS,
    'regulator',
  ])
  listExtracts(@SignedIn() user: User, @Query() query: PageQuery): Promise<Known<Page<ExtractRow>>> {
    return this.reads.at(query, (knownAt) => new ListExtracts(user, query, knownAt));
  }

  @ZipRoute('extracts/:id', 'Download an issued extract, which is recorded', [...EXTRACTORS, 'regulator'])
  async downloadExtract(@SignedIn() user: User, @Param() { id }: ExtractPath): Promise<StreamableFile> {
    return fileOf(await this.bus.execute(new DownloadExtract(id, user)));
  }

  @ReadRoute('indexes/:index/statement', "Read an index's benchmark statement", BenchmarkStatement, PUBLIC_READERS)
  readStatement(
    @SignedIn() user: User,
    @Param() { index }: IndexPath,
    @Query() query: MomentQuery,
  ): Promise<Known<BenchmarkStatement>> {
    return this.reads.at(query, (knownAt) => new ReadStatement(index, entitlementOf(user), knownAt));
  }
}

function fileOf({ index, content, warnings = [] }: Extract): StreamableFile {
  const disposition = `attachment; filename="${index.replace(/[^\w.-]/g, '_')}.zip"`;
  return new FileAnswer(content, { type: ZIP, disposition }, { warnings });
}
