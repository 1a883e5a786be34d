import { Module } from '@nestjs/common';
import { GovernanceModule } from '@plumbline/governance';
import { DeliveryRunner } from './delivery-runner';
import { NotificationRunner } from './notification-runner';
import { Scheduler } from './scheduler';
import { Worker } from './worker';

@Module({
  imports: [GovernanceModule],
  providers: [Worker, DeliveryRunner, NotificationRunner, Scheduler],
  exports: [DeliveryRunner],
})
export class WorkerModule {}
