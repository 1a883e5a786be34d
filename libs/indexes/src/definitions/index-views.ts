import { Injectable } from '@nestjs/common';
import { isoDate } from '@plumbline/calendar';
import { decisionsOf } from '@plumbline/engine';
import { type Definition, NEWEST_REVISION, revisionOf } from '@plumbline/methodologies';
import type { PublicationReadiness } from '../publication/publication-readiness';
import { ReadinessService } from '../publication/readiness.service';
import type { DefinitionRow } from '../read-model/entities';
import { IndexRepository } from '../read-model/index.repository';

export interface IndexView {
  readonly id: string;
  readonly name: string;
  readonly methodology: string;
  readonly tickers: readonly string[];
  readonly version: number;
  /** Of its latest version. */
  readonly revision: number;
  readonly newestRevision: number;
  readonly lastDate?: string;
  readonly nextDate?: string;
  /** Absent until the committee has launched it. */
  readonly liveFrom?: string;
  readonly state: PublicationReadiness['state'];
  readonly waitsFor: string;
  readonly definition: Definition;
}

@Injectable()
export class IndexViews {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly readiness: ReadinessService,
  ) {}

  async of({ index, tickers, version, definition }: DefinitionRow, knownAt: number): Promise<IndexView> {
    const last = await this.indexes.lastPublication(index, knownAt);
    const liveFrom = decisionsOf(await this.indexes.rules(index, knownAt), 'launch').at(-1)?.date;
    const { state, reason, next } = await this.readiness.of(definition, knownAt);
    const { name, methodology } = definition;
    return {
      id: index,
      name,
      methodology,
      tickers,
      version,
      revision: revisionOf(definition),
      newestRevision: NEWEST_REVISION,
      lastDate: last?.to,
      nextDate: next === undefined ? undefined : isoDate(next),
      liveFrom,
      state,
      waitsFor: reason,
      definition,
    };
  }
}
