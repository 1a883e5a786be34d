import { Module } from '@nestjs/common';
import { GovernanceModule } from '@plumbline/governance';
import { DeliveryRunner } from './delivery-runner';
import { ProjectionFollower } from './projection-follower';

/** The work that no request waits for. */
@Module({ imports: [GovernanceModule], providers: [ProjectionFollower, DeliveryRunner] })
export class WorkerModule {}
