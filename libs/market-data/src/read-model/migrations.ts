import { ForwardMigration } from '@plumbline/event-log';

export class CreateMarketData1797700000010 extends ForwardMigration {
  protected readonly sql: string = `
    create table imports (
      position bigint primary key, stream_version integer not null, command_id text not null,
      kind text not null, actor text not null, time text not null, file json not null
    );
    create index on imports (command_id);
    create index on imports (kind, position);

    create table series_blocks (
      kind text collate "C", series text collate "C", last_key bigint, position bigint, rank smallint,
      first_key bigint not null, steps text not null, texts text not null,
      primary key (kind, series, last_key, position, rank)
    );

    create table staged_blocks (like series_blocks, stream text collate "C" not null);
    create index on staged_blocks (stream);
    -- Digits compress badly and slowly, so a block that fits in a page is left as it is.
    alter table series_blocks set (toast_tuple_target = 8160);
    alter table staged_blocks set (toast_tuple_target = 8160);
    create table records (
      kind text collate "C", subject text collate "C", key text collate "C", position bigint,
      date date not null, fields json not null,
      primary key (kind, subject, key, position)
    );
  `;
}

/** A block for each import made a row for each series and day. The projection's new version fills these tables again. */
export class JoinSeriesBlocks1797700000011 extends ForwardMigration {
  protected readonly sql: string = `
    drop table series_blocks, staged_blocks;
    -- Digits compress badly and slowly, so a block that fits in a page is left as it is. The spare room lets it grow there.
    create table series_blocks (
      ${SERIES_VALUES}, positions text not null, first_position bigint not null, last_position bigint not null,
      primary key (kind, series, start)
    ) with (toast_tuple_target = 8160, fillfactor = 75);
    create table staged_blocks (${SERIES_VALUES}, stream text collate "C" not null, chunk bigint not null)
      with (toast_tuple_target = 8160);
    create index on staged_blocks (stream);

    create table new_names (chunk bigint primary key, stream text collate "C" not null, names json not null);
    alter table imports add column stream text collate "C";
    create index on imports (stream);
    create index on records (kind, position);
  `;
}

const SERIES_VALUES = `
  kind text collate "C", series text collate "C", start bigint, last_key bigint not null,
  offsets text not null, texts text not null, ranks text not null`;
