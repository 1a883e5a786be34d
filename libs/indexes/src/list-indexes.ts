import { Injectable } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { isoDate } from '@plumbline/calendar';
import { decisionsOf } from '@plumbline/engine';
import { cursorOf, mapInGroups, type Page, pageOf, type PageRequest } from '@plumbline/event-log';
import type { Definition } from '@plumbline/methodologies';
import type { DefinitionRow } from './entities';
import { IndexRecords } from './index-records';
import { type Outlook, Outlooks } from './outlook';

export interface IndexView {
  readonly id: string;
  readonly name: string;
  readonly methodology: string;
  readonly tickers: readonly string[];
  readonly version: number;
  readonly lastDate?: string;
  readonly nextDate?: string;
  /** Absent until the committee has launched it. */
  readonly liveFrom?: string;
  readonly state: Outlook['state'];
  readonly waitsFor: string;
  readonly definition: Definition;
}

export class ListIndexes extends Query<Page<IndexView>> {
  constructor(
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

export class ReadIndex extends Query<IndexView> {
  constructor(
    /** An id or a ticker. */
    readonly name: string,
    readonly knownAt: number,
  ) {
    super();
  }
}

@Injectable()
export class IndexViews {
  constructor(
    private readonly records: IndexRecords,
    private readonly outlooks: Outlooks,
  ) {}

  async of({ index, tickers, version, definition }: DefinitionRow, knownAt: number): Promise<IndexView> {
    const last = await this.records.lastPublication(index, knownAt);
    const liveFrom = decisionsOf(await this.records.mandate(index, knownAt), 'launch').at(-1)?.date;
    const { state, reason, next } = await this.outlooks.of(definition, knownAt);
    const { name, methodology } = definition;
    return {
      id: index,
      name,
      methodology,
      tickers,
      version,
      lastDate: last?.to,
      nextDate: next === undefined ? undefined : isoDate(next),
      liveFrom,
      state,
      waitsFor: reason,
      definition,
    };
  }
}

@QueryHandler(ListIndexes)
export class ListIndexesHandler implements IQueryHandler<ListIndexes> {
  constructor(
    private readonly records: IndexRecords,
    private readonly views: IndexViews,
  ) {}

  async execute({ page, knownAt }: ListIndexes): Promise<Page<IndexView>> {
    const [after = ''] = cursorOf(page, /^([\w.-]+)$/);
    const rows = (await this.records.definitions(knownAt)).filter(({ index }) => index > after);
    const { items, next } = pageOf(rows, page, ({ index }) => index);
    return { items: await mapInGroups(items, (row) => this.views.of(row, knownAt)), next };
  }
}

@QueryHandler(ReadIndex)
export class ReadIndexHandler implements IQueryHandler<ReadIndex> {
  constructor(
    private readonly records: IndexRecords,
    private readonly views: IndexViews,
  ) {}

  async execute({ name, knownAt }: ReadIndex): Promise<IndexView> {
    return this.views.of(await this.records.named(name, knownAt), knownAt);
  }
}
