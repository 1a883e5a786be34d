import { Controller, Get, Param, Query, Req, StreamableFile } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { Directory, type User } from '@plumbline/access';
import { toDay } from '@plumbline/calendar';
import { Deliver, ReadFiles, ReadIndicative } from '@plumbline/dissemination';
import type { Page } from '@plumbline/event-log';
import { ListLatestLevels } from '@plumbline/indexes';
import { quoted, Refusal } from '@plumbline/refusal';
import type { FastifyRequest } from 'fastify';
import { Allow, bearerTokenOf, entitlementOf, PUBLIC_READERS, SignedIn } from '../http/access.guard';
import { CommandRoute, Commands } from '../http/commands';
import { EVENT_STREAM, EventStreams } from '../http/event-streams';
import { ApiProblems } from '../http/openapi';
import { type Known, MomentQuery, PageOf, PageQuery, ReadRoute, Reads } from '../http/reads';
import {
  DeliveryAnswer,
  FilePath,
  FileSet,
  FilesPath,
  IndicativeAnswer,
  LatestLevelRow,
  TickerPath,
} from './dissemination.dto';

@ApiTags('Dissemination')
@Controller('v1')
export class DisseminationController {
  constructor(
    private readonly commands: Commands,
    private readonly reads: Reads,
    private readonly streams: EventStreams,
    private readonly directory: Directory,
  ) {}

  @ReadRoute('latest-levels', "List each ticker's last published level", PageOf(LatestLevelRow), PUBLIC_READERS)
  listLatestLevels(@SignedIn() user: User, @Query() query: PageQuery): Promise<Known<Page<LatestLevelRow>>> {
    return this.reads.at(query, (knownAt) => new ListLatestLevels(entitlementOf(user), query, knownAt));
  }

  @ReadRoute('indexes/:index/files/:date', "Read a day's subscriber files", FileSet, PUBLIC_READERS)
  readFiles(
    @SignedIn() user: User,
    @Param() { index, date }: FilesPath,
    @Query() query: MomentQuery,
  ): Promise<Known<FileSet>> {
    return this.reads.at(query, (knownAt) => new ReadFiles(index, toDay(date), entitlementOf(user), knownAt));
  }

  @Get('indexes/:index/files/:date/:name')
  @Allow(...PUBLIC_READERS)
  @ApiOperation({ summary: 'Download one subscriber file' })
  @ApiOkResponse({ description: 'The file', content: { 'text/plain': { schema: { type: 'string' } } } })
  @ApiProblems()
  async downloadFile(
    @SignedIn() user: User,
    @Param() path: FilePath,
    @Query() query: MomentQuery,
  ): Promise<StreamableFile> {
    const { files } = await this.readFiles(user, path, query);
    const file = files.find(({ name }) => name === path.name);
    if (!file)
      throw new Refusal(
        'not-found',
        `that day has no file ${quoted(path.name)}; it has ${files.map(({ name }) => name).join(', ')}`,
      );
    return new StreamableFile(Buffer.from(file.text), { type: 'text/plain; charset=utf-8', disposition: 'attachment' });
  }

  @CommandRoute('deliveries', 'Send each destination the files that it does not hold yet', DeliveryAnswer, ['operator'])
  deliver(@Req() request: FastifyRequest): Promise<DeliveryAnswer> {
    return this.commands.run(
      request,
      { command: 'deliver', body: null },
      (origin, progress) => new Deliver({ origin, progress }),
    );
  }

  @ReadRoute('indicative-levels/:ticker', 'Read the indicative intraday level', IndicativeAnswer, PUBLIC_READERS)
  readIndicative(
    @SignedIn() user: User,
    @Param() { ticker }: TickerPath,
    @Query() query: MomentQuery,
  ): Promise<Known<IndicativeAnswer>> {
    return this.reads.at(query, (knownAt) => new ReadIndicative(ticker, entitlementOf(user), knownAt));
  }

  @Get('indicative-levels/:ticker/stream')
  @Allow(...PUBLIC_READERS)
  @ApiOperation({ summary: 'Follow the indicative level, as server-sent events' })
  @ApiOkResponse({
    description: 'An event `indicative` for each new level',
    content: { [EVENT_STREAM]: { schema: { type: 'string' } } },
  })
  @ApiProblems()
  followIndicative(@Req() request: FastifyRequest, @Param() path: TickerPath): Promise<StreamableFile> {
    return this.streams.follow(request, 'indicative', async () => {
      // A stream outlasts its request, and must not outlast a revocation.
      const user = await this.directory.authenticate(bearerTokenOf(request) ?? '');
      if (!user) throw new Refusal('unauthenticated', 'the token is not valid');
      return (await this.readIndicative(user, path, {})).indicative;
    });
  }
}
