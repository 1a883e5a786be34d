import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { dayOf, yearOf } from '@plumbline/calendar';
import { contextOf, keyDatesIn, KnownFacts, versionOn } from '@plumbline/engine';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { FactStore } from '@plumbline/market-data';
import { Refusal } from '@plumbline/refusal';
import { type IsoKeyDates, isoKeyDates } from '../events';
import { IndexRepository } from '../read-model/index.repository';

export class ListKeyDates extends Query<Page<IsoKeyDates>> {
  constructor(
    readonly name: string,
    readonly year: number,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListKeyDates)
export class ListKeyDatesHandler implements IQueryHandler<ListKeyDates> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly facts: FactStore,
  ) {}

  async execute({ name, year, page, knownAt }: ListKeyDates): Promise<Page<IsoKeyDates>> {
    const rules = await this.indexes.rules((await this.indexes.named(name, knownAt)).index, knownAt);
    const facts = new KnownFacts(await this.facts.calendars(rules, { knownAt }), rules.decisions);
    const context = contextOf(versionOn(rules, dayOf(year, 12, 31)).definition, facts);
    const { calendar } = context;
    if (year < yearOf(calendar.firstDay))
      throw new Refusal('invalid', `the calendar ${calendar.name} starts in ${yearOf(calendar.firstDay)}`);
    return sliceOf(keyDatesIn(context, year).map(isoKeyDates), page);
  }
}
