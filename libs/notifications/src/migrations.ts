import { ForwardMigration } from '@plumbline/event-log';

/** A backup carries neither table, so a restored platform starts from what waits then, and sends no history. */
export class CreateOutboxes1797700000080 extends ForwardMigration {
  protected readonly sql: string = `
    create table plumbline.outboxes (recipient text primary key, outbox json not null);
    create table plumbline.level_check (one boolean primary key default true check (one), result json not null);
  `;
}
