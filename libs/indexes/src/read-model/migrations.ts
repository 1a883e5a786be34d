import { ForwardMigration } from '@plumbline/event-log';

export class CreateIndexes1797700000020 extends ForwardMigration {
  protected readonly sql: string = `
    create table index_streams (id text collate "C" primary key, position bigint not null, state json not null);
    create index on index_streams (position);

    create table restatements (position bigint primary key, index_id text not null, restatement json not null);

    create table definitions (
      index_id text collate "C", version integer, position bigint not null, command_id text not null,
      tickers text[] not null, definition json not null,
      primary key (index_id, version)
    );
    create index on definitions using gin (tickers);

    create table publications (
      ${PUBLISHED}, first_date date not null, last_date date not null, days integer not null,
      inputs_at bigint not null, without json not null, decisions integer not null, follows bigint not null,
      definition_version integer not null, engine_version integer not null,
      command_id text not null, actor text not null, time text not null,
      primary key (publication)
    );
    create index on publications (index_id, publication);
    create index on publications (index_id, last_date);
    create index on publications (command_id);

    create table levels (
      ${PUBLISHED}, ticker text collate "C", date date,
      level text not null, status text not null, flags text not null, inputs_at bigint not null,
      primary key (ticker, date, publication)
    );
    create index on levels (publication);

    create table rebalances (
      ${PUBLISHED}, ticker text collate "C", reference date, rebalance json not null,
      primary key (publication, ticker, reference)
    );
    create index on rebalances (index_id, reference);

    create table rebalance_effects (
      ${PUBLISHED}, ticker text collate "C", reference date, date date not null,
      primary key (publication, ticker, reference)
    );
    create index on rebalance_effects (index_id, reference);

    create table divisor_changes (${PUBLISHED}, changes json not null, primary key (publication));
    create index on divisor_changes (index_id, publication);

    create table snapshots (
      publication bigint, engine_version integer, state text not null,
      primary key (publication, engine_version)
    );
  `;
}

export class AddPublicationState1797700000021 extends ForwardMigration {
  protected readonly sql: string = 'alter table publications add column state text';
}

const PUBLISHED =
  'publication bigint, index_id text collate "C" not null, position bigint not null, until bigint not null';
