import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { MarketData, type Source } from '@plumbline/books';
import { yearOf } from '@plumbline/calendar';
import { Clock, type Origin, type Progress } from '@plumbline/event-log';
import { MappingRepository } from '../mappings/mapping.repository';
import { amended, mappingNamed } from '../mappings/mappings.aggregate';
import { type FileReport, Importer, type ImportOptions } from './importer';

export class ImportFiles extends Command<FileReport[]> {
  constructor(
    readonly sources: readonly Source[],
    readonly options: ImportOptions,
    readonly origin: Origin,
    readonly progress: Progress,
  ) {
    super();
  }
}

@CommandHandler(ImportFiles)
export class ImportFilesHandler implements ICommandHandler<ImportFiles> {
  constructor(
    private readonly importer: Importer,
    private readonly mappings: MappingRepository,
    private readonly clock: Clock,
  ) {}

  async execute({ sources, options: own, origin, progress }: ImportFiles): Promise<FileReport[]> {
    const options =
      own.mapping === undefined ? own : amended(mappingNamed(own.mapping, await this.mappings.all()).mapping, own);
    const data = await MarketData.read(sources, ({ name }) => progress(`Reading ${name}`), {
      ...options,
      thisYear: yearOf(this.clock.today()),
    });
    return this.importer.record(data, options, origin, progress);
  }
}
