import { type DynamicModule, Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { MarketDataModule } from '@plumbline/market-data';
import { CALCULATION_THREADS, Calculator } from './calculator';
import { Clearances } from './clearances';
import { ConfirmDayHandler } from './confirm-day';
import { DefineIndexesHandler } from './define-indexes';
import { Definer } from './definer';
import {
  CreateIndexes1797700000020,
  DefinitionRow,
  DivisorChangesRow,
  IndexStreamRow,
  LevelRow,
  PublicationRow,
  RebalanceEffectRow,
  RebalanceRow,
  RestatementRow,
  SnapshotRow,
} from './entities';
import { INDEX_EVENTS } from './events';
import { ExplainLevelHandler } from './explain-level';
import { IndexRecords } from './index-records';
import { indexesProjection } from './indexes.projection';
import { ListDivisorChangesHandler } from './list-divisor-changes';
import { IndexViews, ListIndexesHandler, ReadIndexHandler } from './list-indexes';
import { ListKeyDatesHandler } from './list-key-dates';
import { ListLatestLevelsHandler } from './list-latest-levels';
import { ListLevelsHandler } from './list-levels';
import { ListRebalancesHandler, Rebalances } from './list-rebalances';
import { ListWeightsHandler } from './list-weights';
import { LoadBookHandler } from './load-book';
import { OfficialStates } from './official-states';
import { Outlooks } from './outlook';
import { PublishHandler } from './publish';
import { Publisher } from './publisher';
import { RebuildHandler } from './rebuild';
import { Rounds } from './rounds';
import { Runs } from './runs';
import { Scenarios } from './scenarios';
import { SecurityExplainer } from './security-explainer';
import { Snapshots } from './snapshots';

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
  migrations: [CreateIndexes1797700000020],
};

const SERVICES = [
  Calculator,
  IndexRecords,
  Runs,
  Snapshots,
  OfficialStates,
  Outlooks,
  IndexViews,
  Rebalances,
  SecurityExplainer,
  Clearances,
  Scenarios,
  Definer,
  Publisher,
  Rounds,
];
const COMMANDS = [DefineIndexesHandler, LoadBookHandler, PublishHandler, ConfirmDayHandler, RebuildHandler];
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
