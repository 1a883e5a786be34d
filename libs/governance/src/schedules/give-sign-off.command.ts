import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { isTimeZone } from '@plumbline/calendar';
import { type Origin, ReadModels } from '@plumbline/event-log';
import { IndexRepository } from '@plumbline/indexes';
import { quoted, Refusal } from '@plumbline/refusal';
import { SignOffGiven, type SignOffTerms } from './events';
import { type SignOff, SignOffRepository } from './sign-off.repository';

export class GiveSignOff extends Command<SignOff> {
  constructor(
    readonly terms: SignOffTerms,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(GiveSignOff)
export class GiveSignOffHandler implements ICommandHandler<GiveSignOff> {
  constructor(
    private readonly models: ReadModels,
    private readonly indexes: IndexRepository,
    private readonly signOffs: SignOffRepository,
  ) {}

  async execute({ terms: { indexes: names, at, zone, reason }, origin }: GiveSignOff): Promise<SignOff> {
    if (!isTimeZone(zone))
      throw new Refusal('invalid', `${quoted(zone)} is not a time zone, such as America/New_York or Europe/London`);
    const knownAt = await this.models.catchUp();
    const rows = names && (await Promise.all(names.map((name) => this.indexes.named(name, knownAt))));
    const indexes = rows && [...new Set(rows.map(({ index }) => index))];
    return this.signOffs.record(origin, (all) =>
      SignOffGiven.of({ id: `S${all.length + 1}`, indexes, at, zone, reason }),
    );
  }
}
