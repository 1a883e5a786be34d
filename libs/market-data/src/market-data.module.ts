import { Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { MARKET_DATA_EVENTS } from './events';
import { FactStore } from './facts/fact-store';
import { ListObservationsHandler } from './facts/list-observations.query';
import { RecordStore } from './facts/record-store';
import { SeriesStore } from './facts/series-store';
import { ImportFilesHandler } from './imports/import-files.command';
import { ImportReach } from './imports/import-reach';
import { ImportWriter } from './imports/import-writer';
import { Importer } from './imports/importer';
import { ListDisruptionsHandler } from './imports/list-disruptions.query';
import { NamesAndUnits } from './imports/names-and-units';
import { NumberingRepository } from './imports/numbering.repository';
import { Plausibility } from './imports/plausibility';
import { PriceChecks } from './imports/price-checks';
import { RecordDisruptionHandler } from './imports/record-disruption.command';
import { ReverseImportHandler } from './imports/reverse-import.command';
import { MAPPING_EVENTS } from './mappings/events';
import { ListMappingsHandler } from './mappings/list-mappings.query';
import { MappingRepository } from './mappings/mapping.repository';
import { RemoveMappingHandler } from './mappings/remove-mapping.command';
import { SaveMappingHandler } from './mappings/save-mapping.command';
import { ImportRow, NewNamesRow, RecordRow, SeriesBlockRow, StagedBlockRow } from './read-model/entities';
import { marketDataProjection } from './read-model/market-data.projection';
import { CreateMarketData1797700000010, JoinSeriesBlocks1797700000011 } from './read-model/migrations';

export const MARKET_DATA: Feature = {
  events: [...MARKET_DATA_EVENTS, ...MAPPING_EVENTS],
  projections: [marketDataProjection],
  entities: [ImportRow, SeriesBlockRow, StagedBlockRow, NewNamesRow, RecordRow],
  migrations: [CreateMarketData1797700000010, JoinSeriesBlocks1797700000011],
};

@Module({
  providers: [
    SeriesStore,
    RecordStore,
    FactStore,
    Plausibility,
    NumberingRepository,
    PriceChecks,
    ImportWriter,
    Importer,
    ImportReach,
    ImportFilesHandler,
    ReverseImportHandler,
    RecordDisruptionHandler,
    ListObservationsHandler,
    ListDisruptionsHandler,
    NamesAndUnits,
    MappingRepository,
    SaveMappingHandler,
    RemoveMappingHandler,
    ListMappingsHandler,
  ],
  exports: [FactStore, Importer, ImportReach, NumberingRepository, SeriesStore],
})
export class MarketDataModule {}
