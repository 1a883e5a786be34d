import { randomUUID } from 'node:crypto';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { User } from '@plumbline/access';
import { quoted, Refusal } from '@plumbline/refusal';
import { ExtractDownloaded } from './events';
import { IssuedExtracts } from './issued-extracts';
import type { Extract } from './make-extract.query';

export class DownloadExtract extends Command<Extract> {
  constructor(
    readonly id: string,
    readonly user: User,
  ) {
    super();
  }
}

@CommandHandler(DownloadExtract)
export class DownloadExtractHandler implements ICommandHandler<DownloadExtract> {
  constructor(private readonly issued: IssuedExtracts) {}

  async execute({ id, user }: DownloadExtract): Promise<Extract> {
    const extract = (await this.issued.visibleTo(user)).find((each) => each.id === id);
    if (!extract)
      throw new Refusal('not-found', `there is no extract ${quoted(id)} for you; \`plumbline extracts\` lists yours`);
    const { index, position } = extract;
    const content = await this.issued.contentOf(extract);
    await this.issued.record(ExtractDownloaded.of({ id, index }), {
      actor: user.name,
      cause: { command: 'download', id: randomUUID(), position },
    });
    return { index, content };
  }
}
