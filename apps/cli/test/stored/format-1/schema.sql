-- The durable tables of format 1, as its migrations left them.
create schema plumbline;
create table plumbline.migrations (id serial primary key, timestamp bigint not null, name varchar not null);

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
insert into plumbline.migrations (timestamp, name) values (1797700000000, 'CreateEventLog1797700000000');

create table plumbline.eventstoredb_ranks (
  position bigint primary key, stream text collate "C" not null, stream_version integer not null, id uuid not null,
  commit bigint not null, prepare bigint not null, bytes integer not null, unique (stream, stream_version)
);
insert into plumbline.migrations (timestamp, name) values (1797700000002, 'CreateRanks1797700000002');

create table plumbline.tokens (hash text primary key, user_name text not null, issued timestamptz not null default now(), expires timestamptz);
insert into plumbline.migrations (timestamp, name) values (1797700000040, 'CreateTokens1797700000040');

create table plumbline.followed_up (position bigint not null, only_row boolean primary key default true check (only_row));
insert into plumbline.followed_up values (0);
insert into plumbline.migrations (timestamp, name) values (1797700000051, 'CreateFollowUp1797700000051');

create table plumbline.seals (size bigint primary key, note text not null, leaves bytea not null, frontier bytea not null);
-- Where each begins. A process that has lost its lock cannot add a seal that overlaps another.
create unique index on plumbline.seals ((size - octet_length(leaves) / 32));
insert into plumbline.migrations (timestamp, name) values (1797700000060, 'CreateSeals1797700000060');

create table plumbline.extract_files (sha256 text, part integer, content bytea not null, primary key (sha256, part));
insert into plumbline.migrations (timestamp, name) values (1797700000061, 'CreateExtractFiles1797700000061');

create table plumbline.restoring (backup text primary key);
insert into plumbline.migrations (timestamp, name) values (1797700000062, 'CreateRestoring1797700000062');

create unlogged table plumbline.workers (id uuid primary key, jobs text[] not null, seen timestamptz not null);
create unlogged table plumbline.job_answers (id uuid primary key, content bytea not null, kept timestamptz not null default now());
alter table plumbline.job_answers alter content set storage external;
insert into plumbline.migrations (timestamp, name) values (1797700000070, 'CreateWorkers1797700000070');
