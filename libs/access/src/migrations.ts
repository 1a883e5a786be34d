import { ForwardMigration } from '@plumbline/event-log';

export class CreateTokens1797700000040 extends ForwardMigration {
  protected readonly sql: string = `
    create table plumbline.tokens (hash text primary key, user_name text not null, issued timestamptz not null default now(), expires timestamptz);
  `;
}
