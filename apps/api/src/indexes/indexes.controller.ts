import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import { type DefinitionFile, parseDefinition, readDefinitionFiles } from '@plumbline/books';
import type { Page } from '@plumbline/event-log';
import { ListOutstandingActions } from '@plumbline/governance';
import { DefineIndexes, ListIndexes, LoadBook, PreviewPublication, Publish, ReadIndex } from '@plumbline/indexes';
import type { FastifyRequest } from 'fastify';
import { CommandRoute, Commands } from '../http/commands';
import { BodyText, REQUEST_BODY } from '../http/json-body';
import { type Known, MomentQuery, PageOf, PageQuery, ReadRoute, Reads } from '../http/reads';
import { ApiUploads, identityOf, isUpload, withUploads } from '../http/uploads';
import { dayIfGiven } from '../http/validation';
import { BookQuery } from '../market-data/market-data.dto';
import { BookAnswer, DefineAnswer, Index, IndexPath, PublishAnswer, PublishRequest } from './indexes.dto';

@ApiTags('Indexes')
@Controller('v1')
export class IndexesController {
  constructor(
    private readonly commands: Commands,
    private readonly reads: Reads,
    private readonly queries: QueryBus,
  ) {}

  @CommandRoute('indexes', 'Define an index, or several as uploaded files', DefineAnswer, ['operator'])
  @ApiConsumes('application/json', 'multipart/form-data')
  @ApiBody({ description: 'A definition, or files of them in parts named `definition`', schema: { type: 'object' } })
  defineIndexes(@Req() request: FastifyRequest, @BodyText() text: string): Promise<DefineAnswer> {
    const define = async (files: DefinitionFile[]): Promise<DefineAnswer> => {
      const body = files.map(({ definition }) => definition);
      return {
        indexes: await this.commands.run(
          request,
          { command: 'define', body },
          (origin) => new DefineIndexes(files, origin),
        ),
      };
    };
    if (!isUpload(request)) return define([parseDefinition(REQUEST_BODY, text)]);
    return withUploads(request, ['definition'], async (uploads) => define(await readDefinitionFiles(uploads)));
  }

  @CommandRoute('books', "Import a book's data and define its indexes", BookAnswer, ['operator'])
  @ApiUploads({ file: 'Data files', definition: 'Definitions' })
  loadBook(@Req() request: FastifyRequest, @Query() options: BookQuery): Promise<BookAnswer> {
    return withUploads(request, ['file', 'definition'], (uploads) => {
      const sources = {
        data: uploads.filter(({ field }) => field === 'file'),
        definitions: uploads.filter(({ field }) => field === 'definition'),
      };
      return this.commands.run(
        request,
        { command: 'load', body: [options, identityOf(uploads)] },
        (origin, progress) => new LoadBook(sources, options, origin, progress),
      );
    });
  }

  @CommandRoute('publications', 'Determine and sign off every day that is due', PublishAnswer, ['operator'])
  async publish(@Req() request: FastifyRequest, @Body() body: PublishRequest): Promise<PublishAnswer> {
    const options = { indexes: body.indexes, to: dayIfGiven(body.to), seen: body.seen };
    if (body.dryRun)
      return this.commands.run(
        request,
        { command: 'publish', body },
        (origin, progress) => new PreviewPublication(options, origin, progress),
      );
    return {
      indexes: await this.commands.run(
        request,
        { command: 'publish', body },
        (origin, progress) => new Publish(options, origin, progress),
      ),
    };
  }

  @ReadRoute('indexes', 'List the indexes, and what each waits for', PageOf(Index))
  async listIndexes(@Query() query: PageQuery): Promise<Known<Page<Index>>> {
    const page = await this.reads.at(query, (knownAt) => new ListIndexes(query, knownAt));
    return { ...page, items: await this.queries.execute(new ListOutstandingActions(page.items, page.knownAt)) };
  }

  @ReadRoute('indexes/:index', 'Read one index', Index)
  async readIndex(@Param() { index }: IndexPath, @Query() query: MomentQuery): Promise<Index | undefined> {
    const view = await this.reads.at(query, (knownAt) => new ReadIndex(index, knownAt));
    return (await this.queries.execute(new ListOutstandingActions([view], view.knownAt)))[0];
  }
}
