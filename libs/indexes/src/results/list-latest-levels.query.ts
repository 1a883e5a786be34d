import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { toDay } from '@plumbline/calendar';
import { mapInGroups, type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import type { LevelStatus } from '../events';
import { IndexRepository } from '../read-model/index.repository';

export interface LatestLevel {
  readonly index: string;
  readonly name: string;
  readonly ticker: string;
  readonly date: string;
  readonly level: string;
  /** That of the index day before. */
  readonly previous?: string;
  readonly status: LevelStatus;
  readonly flags: readonly string[];
}

/** What anyone may know of the indexes: their names, and their last published day. */
export class ListLatestLevels extends Query<Page<LatestLevel>> {
  constructor(
    readonly entitled: readonly string[] | undefined,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListLatestLevels)
export class ListLatestLevelsHandler implements IQueryHandler<ListLatestLevels> {
  constructor(private readonly indexes: IndexRepository) {}

  async execute({ entitled, page, knownAt }: ListLatestLevels): Promise<Page<LatestLevel>> {
    const indexes = (await this.indexes.definitions(knownAt)).filter(({ index }) => entitled?.includes(index) ?? true);
    return sliceOf((await mapInGroups(indexes, ({ index }) => this.latestOf(index, knownAt))).flat(), page);
  }

  private async latestOf(index: string, knownAt: number): Promise<LatestLevel[]> {
    const last = await this.indexes.lastPublication(index, knownAt);
    if (!last) return [];
    const { name } = (await this.indexes.definitionVersion(index, last.definitionVersion)).definition;
    const rows = (await this.indexes.levelsIn([last])).filter(({ date }) => date === last.to);
    const previous = await this.indexes.levelsBefore(
      rows.map(({ ticker }) => ticker),
      toDay(last.to),
      knownAt,
    );
    return rows.map(({ ticker, date, level, status, flags }) => ({
      ...{ index, name, ticker, date, level },
      previous: previous.get(ticker),
      status,
      flags: flags ? flags.split(';') : [],
    }));
  }
}
