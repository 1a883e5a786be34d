import { Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { ListDisruptionsHandler, RecordDisruptionHandler } from './disruptions';
import { CreateMarketData1797700000010, ImportRow, RecordRow, SeriesBlockRow, StagedBlockRow } from './entities';
import { MARKET_DATA_EVENTS } from './events';
import { FactStore } from './fact-store';
import { ImportFilesHandler } from './import-files';
import { ImportReach } from './import-reach';
import { Importer } from './importer';
import { ListObservationsHandler } from './list-observations';
import { marketDataProjection } from './market-data.projection';
import { Plausibility } from './plausibility';
import { RecordStore } from './record-store';
import { SeriesStore } from './series-store';

export const MARKET_DATA: Feature = {
  events: MARKET_DATA_EVENTS,
  projections: [marketDataProjection],
  entities: [ImportRow, SeriesBlockRow, StagedBlockRow, RecordRow],
  migrations: [CreateMarketData1797700000010],
};

@Module({
  providers: [
    SeriesStore,
    RecordStore,
    FactStore,
    Plausibility,
    Importer,
    ImportReach,
    ImportFilesHandler,
    RecordDisruptionHandler,
    ListObservationsHandler,
    ListDisruptionsHandler,
  ],
  exports: [FactStore, Importer, ImportReach, SeriesStore],
})
export class MarketDataModule {}
