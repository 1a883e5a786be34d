import { randomUUID } from 'node:crypto';
import { Command, CommandHandler, type ICommandHandler, QueryBus } from '@nestjs/cqrs';
import { Directory } from '@plumbline/access';
import { type Origin, type Progress, ReadModels } from '@plumbline/event-log';
import { quoted, Refusal } from '@plumbline/refusal';
import { ExtractIssued, type Issuance } from './events';
import type { ExtractOrder } from './evidence-collector';
import { IssuedExtracts } from './issued-extracts';
import { MakeExtract } from './make-extract.query';

export class IssueExtract extends Command<Issuance> {
  constructor(
    readonly name: string,
    readonly period: ExtractOrder,
    readonly regulator: string,
    readonly origin: Origin,
    readonly progress: Progress,
  ) {
    super();
  }
}

@CommandHandler(IssueExtract)
export class IssueExtractHandler implements ICommandHandler<IssueExtract> {
  constructor(
    private readonly queries: QueryBus,
    private readonly models: ReadModels,
    private readonly directory: Directory,
    private readonly issued: IssuedExtracts,
  ) {}

  async execute({ name, period, regulator, origin, progress }: IssueExtract): Promise<Issuance> {
    const earlier = await this.issued.issuedBy(origin);
    if (earlier) return earlier;
    if (!(await this.directory.active()).some((user) => user.name === regulator && user.roles.includes('regulator')))
      throw new Refusal(
        'not-found',
        `there is no regulator called ${quoted(regulator)}; \`plumbline users list\` lists the users`,
      );
    const knownAt = await this.models.catchUp();
    const {
      index,
      content,
      warnings = [],
    } = await this.queries.execute(new MakeExtract(name, period, origin.actor, knownAt, progress));
    // The id is no serial number, which would tell one regulator how many the others have had.
    const issuance = {
      id: `${index}-X${randomUUID().slice(0, 8)}`,
      index,
      from: period.from,
      to: period.to,
      regulator,
      knownAt,
      sha256: await this.issued.keep(content),
      ...(warnings.length > 0 && { warnings }),
    };
    await this.issued.record(ExtractIssued.of(issuance), origin);
    return issuance;
  }
}
