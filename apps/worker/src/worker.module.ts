import { Module } from '@nestjs/common';
import { ProjectionFollower } from './projection-follower';

/** The work that no request waits for. */
@Module({ providers: [ProjectionFollower] })
export class WorkerModule {}
