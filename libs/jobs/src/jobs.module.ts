import { Global, Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { Answers } from './answers';
import { JobRunner } from './job-runner';
import { Jobs } from './jobs';
import { CreateWorkers1797700000070 } from './migrations';

export const JOBS: Feature = { durableMigrations: [CreateWorkers1797700000070] };

@Global()
@Module({ providers: [Answers, Jobs, JobRunner], exports: [Jobs, JobRunner] })
export class JobsModule {}
