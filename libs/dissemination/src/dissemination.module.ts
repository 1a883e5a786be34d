import { type DynamicModule, Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { MarketDataModule } from '@plumbline/market-data';
import { Courier, SETTINGS, type Settings } from './delivery/courier';
import { DeliverHandler } from './delivery/deliver';
import { DeliveryFailed, FilesDelivered } from './delivery/events';
import { DailyFiles } from './files/daily-files';
import { ReadIndicativeHandler } from './indicative';
import { ReadFilesHandler } from './read-files';

export const DISSEMINATION: Feature = { events: [FilesDelivered, DeliveryFailed] };

@Module({
  imports: [MarketDataModule],
  providers: [DailyFiles, Courier, DeliverHandler, ReadFilesHandler, ReadIndicativeHandler],
  exports: [Courier],
})
export class DisseminationModule {
  static withSettings(settings: Settings): DynamicModule {
    return { module: DisseminationModule, global: true, providers: [{ provide: SETTINGS, useValue: settings }] };
  }
}
