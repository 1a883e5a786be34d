import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { MarketData, ONGOING } from '@plumbline/books';
import type { Fields } from '@plumbline/engine';
import { NO_PROGRESS, type Origin, ReadModels } from '@plumbline/event-log';
import { Refusal } from '@plumbline/refusal';
import { FactStore } from '../facts/fact-store';
import { type DisruptionNotice, type DisruptionView, disruptionViewOf } from './disruption-view';
import { Importer } from './importer';

/** Declares a disruption from a date, or ends the ongoing one with that date as its last day. */
export class RecordDisruption extends Command<DisruptionView> {
  constructor(
    readonly action: 'declare' | 'end',
    readonly notice: DisruptionNotice,
    readonly origin: Origin,
  ) {
    super();
  }
}

/** Both go in as a row of the disruptions layout, so they are corrected, replayed and restated like any other fact. */
@CommandHandler(RecordDisruption)
export class RecordDisruptionHandler implements ICommandHandler<RecordDisruption> {
  constructor(
    private readonly models: ReadModels,
    private readonly facts: FactStore,
    private readonly importer: Importer,
  ) {}

  async execute({ action, notice, origin }: RecordDisruption): Promise<DisruptionView> {
    const { series, kind, date, reason } = notice;
    const known = await this.facts.inForce('disruptions', { knownAt: await this.models.catchUp() }, [series]);
    const ongoing = known.find(({ fields }) => fields.kind === kind && fields.until === ONGOING)?.fields;
    const about = `${series} has ${ongoing ? 'an' : 'no'} ongoing disruption of the kind ${kind}`;
    if (action === 'declare' ? ongoing : !ongoing)
      throw new Refusal('conflict', ongoing ? `${about}, since ${ongoing.date ?? ''}` : about);
    if (ongoing && date < (ongoing.date ?? ''))
      throw new Refusal('invalid', `the disruption began on ${ongoing.date ?? ''}, and cannot end before that`);

    const fields: Fields = ongoing ? { ...ongoing, until: date } : { date, series, kind, reason, until: ONGOING };
    const data = await MarketData.ofRecords('declaration', [], [fields]);
    const [report] = await this.importer.record(data, { reason }, origin, NO_PROGRESS);
    return disruptionViewOf({ fields, position: report?.position ?? 0 });
  }
}
