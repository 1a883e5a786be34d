import { ForwardMigration } from '@plumbline/event-log';

export class CreateTrail1797700000030 extends ForwardMigration {
  protected readonly sql: string = `
    create table trail (
      position bigint primary key, time text not null, known_from bigint not null, actor text not null,
      type text not null, stream text not null, index_id text, command text not null, command_id text not null,
      caused_by bigint, sentence text not null
    );
    create index on trail (known_from, position);
    create index on trail (index_id, position);
  `;
}

/** Seals stand beside the log and not in it, so that the newest covers every event. */
export class CreateSeals1797700000060 extends ForwardMigration {
  protected readonly sql: string = `
    create table plumbline.seals (size bigint primary key, note text not null, leaves bytea not null, frontier bytea not null);
    -- Where each begins. A process that has lost its lock cannot add a seal that overlaps another.
    create unique index on plumbline.seals ((size - octet_length(leaves) / 32));
  `;
}

/** The very bytes that were issued are kept, since a later release would word its report differently. */
export class CreateExtractFiles1797700000061 extends ForwardMigration {
  protected readonly sql: string = `
    create table plumbline.extract_files (sha256 text, part integer, content bytea not null, primary key (sha256, part));
  `;
}

/** Holds a row while a restore is unfinished. No transaction spans EventStoreDB, so this is what makes one whole. */
export class CreateRestoring1797700000062 extends ForwardMigration {
  protected readonly sql: string = 'create table plumbline.restoring (backup text primary key)';
}
