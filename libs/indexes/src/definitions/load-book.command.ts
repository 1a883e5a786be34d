import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type BookSources, MarketData, readDefinitionFiles } from '@plumbline/books';
import { yearOf } from '@plumbline/calendar';
import { Clock, type Origin, type Progress } from '@plumbline/event-log';
import { type FileReport, Importer, type ImportOptions } from '@plumbline/market-data';
import { Definer, type DefinitionOutcome } from './definer';

export interface BookReport {
  readonly files: FileReport[];
  readonly indexes: DefinitionOutcome[];
}

export class LoadBook extends Command<BookReport> {
  constructor(
    readonly sources: BookSources,
    readonly options: ImportOptions,
    readonly origin: Origin,
    readonly progress: Progress,
  ) {
    super();
  }
}

@CommandHandler(LoadBook)
export class LoadBookHandler implements ICommandHandler<LoadBook> {
  constructor(
    private readonly importer: Importer,
    private readonly definer: Definer,
    private readonly clock: Clock,
  ) {}

  /** A fault in any file, definition or data, is found before anything is stored. */
  async execute({ sources, options, origin, progress }: LoadBook): Promise<BookReport> {
    const definitions = await readDefinitionFiles(sources.definitions);
    const data = await MarketData.read(sources.data, ({ name }) => progress(`Reading ${name}`), {
      ...options,
      thisYear: yearOf(this.clock.today()),
      isWholeBook: true,
    });
    let files: FileReport[] = [];
    const store = async (): Promise<void> => {
      const book = { isWholeBook: true, definitions: definitions.map(({ definition }) => definition) };
      files = await this.importer.record(data, { ...options, ...book }, origin, progress);
    };
    const indexes = await this.definer.define(
      definitions,
      { dryRun: options.dryRun, alongside: { data, store } },
      origin,
    );
    return { files, indexes };
  }
}
