import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { dayOf, yearOf } from '@plumbline/calendar';
import { keyDatesIn, KnownFacts, settingOf, versionOn } from '@plumbline/engine';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { FactStore } from '@plumbline/market-data';
import { Refusal } from '@plumbline/refusal';
import { type IsoKeyDates, isoKeyDates } from './events';
import { IndexRecords } from './index-records';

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
    private readonly records: IndexRecords,
    private readonly facts: FactStore,
  ) {}

  async execute({ name, year, page, knownAt }: ListKeyDates): Promise<Page<IsoKeyDates>> {
    const mandate = await this.records.mandate((await this.records.named(name, knownAt)).index, knownAt);
    const facts = new KnownFacts(await this.facts.calendars(mandate, { knownAt }), mandate.decisions);
    const setting = settingOf(versionOn(mandate, dayOf(year, 12, 31)).definition, facts);
    const { calendar } = setting;
    if (year < yearOf(calendar.firstDay))
      throw new Refusal('invalid', `the calendar ${calendar.name} starts in ${yearOf(calendar.firstDay)}`);
    return sliceOf(keyDatesIn(setting, year).map(isoKeyDates), page);
  }
}
