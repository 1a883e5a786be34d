import { Command, CommandHandler, type ICommandHandler, type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { MarketData, ONGOING } from '@plumbline/books';
import type { Fields } from '@plumbline/engine';
import { NO_PROGRESS, type Origin, type Page, type PageRequest, ReadModels, sliceOf } from '@plumbline/event-log';
import { compareText, Refusal } from '@plumbline/refusal';
import { FactStore } from './fact-store';
import { Importer } from './importer';

export interface DisruptionNotice {
  readonly series: string;
  readonly kind: string;
  readonly date: string;
  readonly reason: string;
}

export interface DisruptionView extends DisruptionNotice {
  /** Its last day, or `ongoing`. */
  readonly until: string;
  readonly position: number;
}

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

export class ListDisruptions extends Query<Page<DisruptionView>> {
  constructor(
    readonly page: PageRequest,
    readonly knownAt: number,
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
    return viewOf({ fields, position: report?.position ?? 0 });
  }
}

@QueryHandler(ListDisruptions)
export class ListDisruptionsHandler implements IQueryHandler<ListDisruptions> {
  constructor(private readonly facts: FactStore) {}

  async execute({ page, knownAt }: ListDisruptions): Promise<Page<DisruptionView>> {
    const views = (await this.facts.inForce('disruptions', { knownAt })).map(viewOf);
    return sliceOf(
      views.sort((a, b) => compareText(a.date, b.date)),
      page,
    );
  }
}

function viewOf({ fields, position }: { readonly fields: Fields; readonly position: number }): DisruptionView {
  const { date = '', series = '', kind = '', reason = '', until = date } = fields;
  return { date, until, series, kind, reason, position };
}
