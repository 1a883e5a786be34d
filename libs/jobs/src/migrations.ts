import { ForwardMigration } from '@plumbline/event-log';

/** Neither table is worth anything after a crash, so neither is logged. */
export class CreateWorkers1797700000070 extends ForwardMigration {
  protected readonly sql: string = `
    create unlogged table plumbline.workers (id uuid primary key, jobs text[] not null, seen timestamptz not null);
    create unlogged table plumbline.job_answers (id uuid primary key, content bytea not null, kept timestamptz not null default now());
    alter table plumbline.job_answers alter content set storage external;
  `;
}
