import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Day } from '@plumbline/calendar';
import { IndexRepository } from '@plumbline/indexes';
import { DailyFiles, type DayFiles } from './daily-files';

export class ReadFiles extends Query<DayFiles> {
  constructor(
    readonly name: string,
    readonly day: Day,
    /** The only indexes that the reader may see, or undefined for all. */
    readonly entitled: readonly string[] | undefined,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ReadFiles)
export class ReadFilesHandler implements IQueryHandler<ReadFiles> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly files: DailyFiles,
  ) {}

  async execute({ name, day, entitled, knownAt }: ReadFiles): Promise<DayFiles> {
    return (await this.files.of(await this.indexes.entitledIndex(name, entitled, knownAt), day, knownAt)).current;
  }
}
