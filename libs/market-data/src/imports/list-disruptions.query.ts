import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { compareText } from '@plumbline/refusal';
import { FactStore } from '../facts/fact-store';
import { type DisruptionView, disruptionViewOf } from './disruption-view';

export class ListDisruptions extends Query<Page<DisruptionView>> {
  constructor(
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListDisruptions)
export class ListDisruptionsHandler implements IQueryHandler<ListDisruptions> {
  constructor(private readonly facts: FactStore) {}

  async execute({ page, knownAt }: ListDisruptions): Promise<Page<DisruptionView>> {
    const views = (await this.facts.inForce('disruptions', { knownAt })).map(disruptionViewOf);
    return sliceOf(
      views.sort((a, b) => compareText(a.date, b.date)),
      page,
    );
  }
}
