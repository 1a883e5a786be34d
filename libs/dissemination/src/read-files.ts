import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Day } from '@plumbline/calendar';
import { IndexRecords } from '@plumbline/indexes';
import { type DayFiles, DailyFiles } from './files/daily-files';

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
    private readonly records: IndexRecords,
    private readonly files: DailyFiles,
  ) {}

  async execute({ name, day, entitled, knownAt }: ReadFiles): Promise<DayFiles> {
    return this.files.of(await this.records.entitledIndex(name, entitled, knownAt), day, knownAt);
  }
}
