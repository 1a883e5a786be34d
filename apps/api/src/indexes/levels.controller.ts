import { Controller, Param, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { User } from '@plumbline/access';
import { ListUnappliedCorrections } from '@plumbline/audit';
import { toDay } from '@plumbline/calendar';
import type { Page } from '@plumbline/event-log';
import { ExplainLevel, ListLevels, ListWeights } from '@plumbline/indexes';
import { entitlementOf, PUBLIC_READERS, SignedIn } from '../http/access.guard';
import { type Known, PageOf, PageQuery, ReadRoute, Reads } from '../http/reads';
import { periodOf } from '../http/validation';
import { Explanation, ExplanationQuery, Level, LevelPath, LevelsQuery, Weight } from './levels.dto';

@ApiTags('Levels')
@Controller('v1/levels')
export class LevelsController {
  constructor(
    private readonly reads: Reads,
    private readonly queries: QueryBus,
  ) {}

  @ReadRoute('', 'List published levels, by ticker and then by date', PageOf(Level), PUBLIC_READERS)
  listLevels(@SignedIn() user: User, @Query() query: LevelsQuery): Promise<Known<Page<Level>>> {
    const filter = { tickers: query.ticker, as: query.as, indexes: entitlementOf(user), ...periodOf(query) };
    // Subscribers ask most while a publication is under way, and need not wait for it.
    return this.reads.at(query, (knownAt) => new ListLevels(filter, query, knownAt), 'settled');
  }

  @ReadRoute(':ticker/:date/weights', "List the weights at a day's close", PageOf(Weight))
  listWeights(@Param() { ticker, date }: LevelPath, @Query() query: PageQuery): Promise<Known<Page<Weight>>> {
    return this.reads.at(query, (knownAt) => new ListWeights(ticker, toDay(date), query, knownAt));
  }

  @ReadRoute(':ticker/:date/explanation', 'Explain a level', Explanation)
  async explainLevel(
    @Param() { ticker, date }: LevelPath,
    @Query() query: ExplanationQuery,
  ): Promise<Known<Explanation>> {
    const level = await this.reads.at(
      query,
      (knownAt) => new ExplainLevel({ ticker, id: query.id }, toDay(date), knownAt),
    );
    const unapplied = new ListUnappliedCorrections(ticker, { date }, level.knownAt);
    return { ...level, unappliedCorrections: await this.queries.execute(unapplied) };
  }
}
