import { Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { User } from '@plumbline/access';
import type { Page } from '@plumbline/event-log';
import { Embargo } from '@plumbline/governance';
import { ListDivisorChanges, ListKeyDates, ListRebalances } from '@plumbline/indexes';
import { SignedIn } from '../http/access.guard';
import { type Known, PageOf, PageQuery, ReadRoute, Reads } from '../http/reads';
import { periodOf } from '../http/validation';
import { IndexPath } from './indexes.dto';
import { DivisorChange, KeyDates, KeyDatesQuery, Rebalance, RebalancesQuery } from './rebalances.dto';

@ApiTags('Rebalances')
@Controller('v1/indexes/:index')
export class RebalancesController {
  constructor(
    private readonly reads: Reads,
    private readonly embargo: Embargo,
  ) {}

  @ReadRoute('key-dates', "List a year's key dates", PageOf(KeyDates))
  listKeyDates(@Param() { index }: IndexPath, @Query() query: KeyDatesQuery): Promise<Known<Page<KeyDates>>> {
    return this.reads.at(query, (knownAt) => new ListKeyDates(index, query.year, query, knownAt));
  }

  @ReadRoute('rebalances', 'List rebalance and maintenance decisions, pro-forma ones too', PageOf(Rebalance))
  async listRebalances(
    @SignedIn() user: User,
    @Param() { index }: IndexPath,
    @Query() query: RebalancesQuery,
  ): Promise<Known<Page<Rebalance>>> {
    const page = await this.reads.at(
      query,
      (knownAt) => new ListRebalances(index, { status: query.status, ...periodOf(query) }, query, knownAt),
    );
    const pending = page.items.filter(({ status }) => status === 'pro-forma');
    await this.embargo.proFormaRead(
      user.name,
      pending[0]?.index ?? index,
      pending.map(({ reference }) => reference),
    );
    return page;
  }

  @ReadRoute('divisor-changes', 'List each change of the divisor, with its cause', PageOf(DivisorChange))
  listDivisorChanges(@Param() { index }: IndexPath, @Query() query: PageQuery): Promise<Known<Page<DivisorChange>>> {
    return this.reads.at(query, (knownAt) => new ListDivisorChanges(index, query, knownAt));
  }
}
