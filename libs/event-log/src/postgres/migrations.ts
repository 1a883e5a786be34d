import { ForwardMigration, type Migration } from '../feature';

class CreateEventLog1797700000000 extends ForwardMigration {
  protected readonly sql: string = `
    create table plumbline.events (
      position bigint primary key check (position > 0),
      stream text collate "C" not null,
      stream_version integer not null,
      id uuid not null,
      type text not null,
      text text not null,
      unique (stream, stream_version)
    );

    create table plumbline.head (position bigint not null, only_row boolean primary key default true check (only_row));
    insert into plumbline.head values (0);

    create function plumbline.refuse_change() returns trigger language plpgsql as $$
    begin
      raise exception 'The event log is append-only: % is refused', tg_op using errcode = 'restrict_violation';
    end $$;

    create trigger append_only before update or delete or truncate on plumbline.events
      for each statement execute function plumbline.refuse_change();
    alter table plumbline.events enable always trigger append_only;

    -- Returns the last position, or null for a conflict.
    create function plumbline.append(target text, expected integer, ids uuid[], types text[], texts text[])
    returns bigint language plpgsql as $$
    declare
      before bigint;
      added integer := cardinality(ids);
    begin
      if current_setting('synchronous_commit') = 'off' then
        perform set_config('synchronous_commit', 'on', true);
      end if;

      -- The lock lasts until the commit, so positions become visible in their order, and a rollback leaves no gap.
      select position into before from plumbline.head for update;

      if expected <> (select coalesce(max(stream_version), 0) from plumbline.events where stream = target) then
        return (select position from plumbline.events
                where stream = target and stream_version = expected + added and id = ids[added]);
      end if;

      insert into plumbline.events
        select before + rank, target, expected + rank, id, type, text
        from unnest(ids, types, texts) with ordinality as new (id, type, text, rank);
      update plumbline.head set position = before + added;
      return before + added;
    end $$;

    create table plumbline.idempotency_keys (command_id text primary key, request text not null, answer text);
  `;
}

/** Empty unless the log is in EventStoreDB. */
class CreateRanks1797700000002 extends ForwardMigration {
  protected readonly sql: string = `
    create table plumbline.eventstoredb_ranks (
      position bigint primary key, stream text collate "C" not null, stream_version integer not null, id uuid not null,
      commit bigint not null, prepare bigint not null, bytes integer not null, unique (stream, stream_version)
    );
  `;
}

export const LOG_MIGRATIONS: readonly Migration[] = [CreateEventLog1797700000000, CreateRanks1797700000002];
