import { type DynamicModule, Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { GovernanceModule } from '@plumbline/governance';
import { MarketDataModule } from '@plumbline/market-data';
import { DeliverHandler } from './delivery/deliver.command';
import { DeliveryService, SETTINGS, type Settings } from './delivery/delivery.service';
import { DeliveryFailed, FilesDelivered } from './delivery/events';
import { DailyFiles } from './files/daily-files';
import { DayRecords } from './files/day-records';
import { ReadFilesHandler } from './files/read-files.query';
import { BacktestDraftHandler } from './performance/backtest-draft.query';
import { ReadFactsheetHandler } from './performance/read-factsheet.query';
import { ReadStatisticsHandler } from './performance/read-statistics.query';
import { TickerHistories } from './performance/ticker-histories';
import { ReadIndicativeHandler } from './read-indicative.query';

export const DISSEMINATION: Feature = { events: [FilesDelivered, DeliveryFailed] };

@Module({
  imports: [MarketDataModule, GovernanceModule],
  providers: [
    DayRecords,
    DailyFiles,
    DeliveryService,
    DeliverHandler,
    ReadFilesHandler,
    ReadIndicativeHandler,
    TickerHistories,
    ReadStatisticsHandler,
    ReadFactsheetHandler,
    BacktestDraftHandler,
  ],
  exports: [DeliveryService],
})
export class DisseminationModule {
  static withSettings(settings: Settings): DynamicModule {
    return { module: DisseminationModule, global: true, providers: [{ provide: SETTINGS, useValue: settings }] };
  }
}
