import { ForwardMigration } from '@plumbline/event-log';

export class CreateGovernance1797700000050 extends ForwardMigration {
  protected readonly sql: string = `
    create table proposals (
      id text collate "C", position bigint, until bigint not null, index_id text not null, status text not null,
      proposal json not null, primary key (id, position)
    );
    create index on proposals (index_id, until);

    create table announcements (
      position bigint primary key, index_id text not null, time text not null, command_id text not null, announcement json not null
    );
    create table reviews (position bigint primary key, index_id text not null, time text not null);
    create index on reviews (index_id, position);
  `;
}

export class CreateFollowUp1797700000051 extends ForwardMigration {
  protected readonly sql: string = `
    create table plumbline.followed_up (position bigint not null, only_row boolean primary key default true check (only_row));
    insert into plumbline.followed_up values (0);
  `;
}
