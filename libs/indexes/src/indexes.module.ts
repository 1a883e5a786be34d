import { type DynamicModule, Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { DefinedIndexes, MarketDataModule } from '@plumbline/market-data';
import { CALCULATION_THREADS, Calculator } from './calculation/calculator';
import { OfficialStates } from './calculation/official-states';
import { RebuildHandler } from './calculation/rebuild.command';
import { Runs } from './calculation/runs';
import { Scenarios } from './calculation/scenarios';
import { Snapshots } from './calculation/snapshots';
import { StoredFacts } from './calculation/stored-facts';
import { DefineIndexesHandler } from './definitions/define-indexes.command';
import { Definer } from './definitions/definer';
import { IndexViews } from './definitions/index-views';
import { LatestDefinitions } from './definitions/latest-definitions';
import { ListIndexesHandler } from './definitions/list-indexes.query';
import { ListKeyDatesHandler } from './definitions/list-key-dates.query';
import { LoadBookHandler } from './definitions/load-book.command';
import { ReadIndexHandler } from './definitions/read-index.query';
import { INDEX_EVENTS } from './events';
import { ApprovalsService } from './publication/approvals.service';
import { ConfirmDayHandler } from './publication/confirm-day.command';
import { PreviewPublicationHandler } from './publication/preview-publication.command';
import { PublicationDispatcher } from './publication/publication-dispatcher';
import { PublishHandler } from './publication/publish.command';
import { Publisher } from './publication/publisher';
import { ReadinessService } from './publication/readiness.service';
import { SuspensionsService } from './publication/suspensions.service';
import {
  DefinitionRow,
  DivisorChangesRow,
  IndexStreamRow,
  LevelRow,
  PublicationRow,
  RebalanceEffectRow,
  RebalanceRow,
  RestatementRow,
  SnapshotRow,
} from './read-model/entities';
import { IndexRepository } from './read-model/index.repository';
import { indexesProjection } from './read-model/indexes.projection';
import { AddPublicationState1797700000021, CreateIndexes1797700000020 } from './read-model/migrations';
import { ExplainLevelHandler } from './results/explain-level.query';
import { ListDivisorChangesHandler } from './results/list-divisor-changes.query';
import { ListLatestLevelsHandler } from './results/list-latest-levels.query';
import { ListLevelsHandler } from './results/list-levels.query';
import { ListRebalancesHandler } from './results/list-rebalances.query';
import { ListWeightsHandler } from './results/list-weights.query';
import { Rebalances } from './results/rebalances';
import { SecurityExplainer } from './results/security-explainer';

export const INDEXES: Feature = {
  events: INDEX_EVENTS,
  projections: [indexesProjection],
  entities: [
    IndexStreamRow,
    DefinitionRow,
    PublicationRow,
    LevelRow,
    RebalanceRow,
    RebalanceEffectRow,
    DivisorChangesRow,
    RestatementRow,
    SnapshotRow,
  ],
  migrations: [CreateIndexes1797700000020, AddPublicationState1797700000021],
};

const SERVICES = [
  Calculator,
  IndexRepository,
  Runs,
  Snapshots,
  StoredFacts,
  OfficialStates,
  ReadinessService,
  IndexViews,
  Rebalances,
  SecurityExplainer,
  ApprovalsService,
  SuspensionsService,
  Scenarios,
  Definer,
  Publisher,
  PublicationDispatcher,
  { provide: DefinedIndexes, useClass: LatestDefinitions },
];
const COMMANDS = [
  DefineIndexesHandler,
  LoadBookHandler,
  PublishHandler,
  PreviewPublicationHandler,
  ConfirmDayHandler,
  RebuildHandler,
];
const QUERIES = [
  ListLatestLevelsHandler,
  ListIndexesHandler,
  ReadIndexHandler,
  ListLevelsHandler,
  ListWeightsHandler,
  ExplainLevelHandler,
  ListRebalancesHandler,
  ListKeyDatesHandler,
  ListDivisorChangesHandler,
];

@Module({ imports: [MarketDataModule], providers: [...SERVICES, ...COMMANDS, ...QUERIES], exports: SERVICES })
export class IndexesModule {
  static withThreads(threads: number): DynamicModule {
    return { module: IndexesModule, global: true, providers: [{ provide: CALCULATION_THREADS, useValue: threads }] };
  }
}
