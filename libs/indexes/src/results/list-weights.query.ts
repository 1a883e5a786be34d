import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Day } from '@plumbline/calendar';
import { weightsAt } from '@plumbline/engine';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { decimalText, toPlaces, WEIGHT_PLACES } from '@plumbline/methodologies';
import { OfficialStates } from '../calculation/official-states';
import { IndexRepository } from '../read-model/index.repository';

export interface WeightView {
  readonly date: string;
  readonly ticker: string;
  readonly id: string;
  readonly weight: string;
  readonly units?: string;
  readonly price?: string;
}

export class ListWeights extends Query<Page<WeightView>> {
  constructor(
    readonly ticker: string,
    readonly day: Day,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListWeights)
export class ListWeightsHandler implements IQueryHandler<ListWeights> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
  ) {}

  async execute({ ticker: name, day, page, knownAt }: ListWeights): Promise<Page<WeightView>> {
    const ticker = await this.indexes.tickerFor(name, knownAt);
    const { level, publication } = await this.indexes.published(ticker, day, knownAt);
    const { definition } = await this.indexes.definitionVersion(publication.index, publication.definitionVersion);
    const state = (await this.states.through(publication, day)).states.at(-1);
    const views = (state ? weightsAt({ definition }, state, ticker) : []).map(({ id, weight, units, price }) => ({
      date: level.date,
      ticker,
      id,
      weight: toPlaces(weight, WEIGHT_PLACES),
      units: units === undefined ? undefined : decimalText(units),
      price: price === undefined ? undefined : decimalText(price),
    }));
    return sliceOf(views, page);
  }
}
