import { type DynamicModule, Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { MarketDataModule } from '@plumbline/market-data';
import { CALCULATION_THREADS, Calculator } from './calculator';
import { DefineIndexesHandler } from './define-indexes';
import { Definer } from './definer';
import {
  CreateIndexes1797700000020,
  DefinitionRow,
  IndexStreamRow,
  LevelRow,
  PublicationRow,
  SnapshotRow,
} from './entities';
import { IndexDefined, LevelsPublished } from './events';
import { ExplainLevelHandler } from './explain-level';
import { IndexRecords } from './index-records';
import { indexesProjection } from './indexes.projection';
import { IndexViews, ListIndexesHandler, ReadIndexHandler } from './list-indexes';
import { ListLevelsHandler } from './list-levels';
import { ListWeightsHandler } from './list-weights';
import { LoadBookHandler } from './load-book';
import { OfficialStates } from './official-states';
import { Outlooks } from './outlook';
import { PublishHandler } from './publish';
import { Publisher } from './publisher';
import { RebuildHandler } from './rebuild';
import { Runs } from './runs';

export const INDEXES: Feature = {
  events: [IndexDefined, LevelsPublished],
  projections: [indexesProjection],
  entities: [IndexStreamRow, DefinitionRow, PublicationRow, LevelRow, SnapshotRow],
  migrations: [CreateIndexes1797700000020],
};

const SERVICES = [Calculator, IndexRecords, Runs, OfficialStates, Outlooks, IndexViews, Definer, Publisher];
const COMMANDS = [DefineIndexesHandler, LoadBookHandler, PublishHandler, RebuildHandler];
const QUERIES = [ListIndexesHandler, ReadIndexHandler, ListLevelsHandler, ListWeightsHandler, ExplainLevelHandler];

@Module({ imports: [MarketDataModule], providers: [...SERVICES, ...COMMANDS, ...QUERIES] })
export class IndexesModule {
  static withThreads(threads: number): DynamicModule {
    return { module: IndexesModule, providers: [{ provide: CALCULATION_THREADS, useValue: threads }] };
  }
}
