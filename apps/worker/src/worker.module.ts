import { Module } from '@nestjs/common';
import { GovernanceModule } from '@plumbline/governance';
import { DeliveryRunner } from './delivery-runner';
import { Scheduler } from './scheduler';
import { Worker } from './worker';

@Module({ imports: [GovernanceModule], providers: [Worker, DeliveryRunner, Scheduler], exports: [DeliveryRunner] })
export class WorkerModule {}
