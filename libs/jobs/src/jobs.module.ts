import { Global, Module } from '@nestjs/common';
import { type Feature, ForwardMigration } from '@plumbline/event-log';
import { Answers } from './answers';
import { JobRunner } from './job-runner';
import { Jobs } from './jobs';

/** Neither table is worth anything after a crash, so neither is logged. */
class CreateWorkers1797700000070 extends ForwardMigration {
  protected readonly sql: string = `
    create unlogged table plumbline.workers (id uuid primary key, jobs text[] not null, seen timestamptz not null);
    create unlogged table plumbline.job_answers (id uuid primary key, content bytea not null, kept timestamptz not null default now());
    alter table plumbline.job_answers alter content set storage external;
  `;
}

export const JOBS: Feature = { durableMigrations: [CreateWorkers1797700000070] };

@Global()
@Module({ providers: [Answers, Jobs, JobRunner], exports: [Jobs, JobRunner] })
export class JobsModule {}
