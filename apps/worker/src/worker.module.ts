import { Module } from '@nestjs/common';
import { GovernanceModule } from '@plumbline/governance';
import { ProjectionFollower } from './projection-follower';

/** The work that no request waits for. */
@Module({ imports: [GovernanceModule], providers: [ProjectionFollower] })
export class WorkerModule {}
