import { type DynamicModule, Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { GovernanceModule } from '@plumbline/governance';
import { CreateOutboxes1797700000080 } from './migrations';
import { DeliveryFailures } from './notices/delivery-failures';
import { LevelCheck } from './notices/level-check';
import { NoticesService } from './notices/notices.service';
import { Notifier } from './sending/notifier';
import { NotifyHandler } from './sending/notify.command';
import { OutboxRepository } from './sending/outbox.repository';
import { SendTestHandler } from './sending/send-test.command';
import { type Secrets, SettingsFile } from './settings/settings-file';

export const NOTIFICATIONS: Feature = { durableMigrations: [CreateOutboxes1797700000080] };

@Module({
  imports: [GovernanceModule],
  providers: [LevelCheck, DeliveryFailures, NoticesService, OutboxRepository, Notifier, NotifyHandler, SendTestHandler],
  exports: [Notifier],
})
export class NotificationsModule {
  static withSecrets(secrets: Secrets): DynamicModule {
    return {
      module: NotificationsModule,
      global: true,
      providers: [{ provide: SettingsFile, useValue: new SettingsFile(secrets) }],
      exports: [SettingsFile],
    };
  }
}
