import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { DefinitionFile } from '@plumbline/books';
import type { Origin } from '@plumbline/event-log';
import { Definer, type DefinitionOutcome } from './definer';

export class DefineIndexes extends Command<DefinitionOutcome[]> {
  constructor(
    readonly files: readonly DefinitionFile[],
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(DefineIndexes)
export class DefineIndexesHandler implements ICommandHandler<DefineIndexes> {
  constructor(private readonly definer: Definer) {}

  execute({ files, origin }: DefineIndexes): Promise<DefinitionOutcome[]> {
    return this.definer.define(files, {}, origin);
  }
}
