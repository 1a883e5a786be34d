import { dateOfRecord, isSeriesKind, RECORD_LAYOUTS, recordKey } from '@plumbline/books';
import { insertRows, type LoggedEvent, type Projection, type ProjectionContext } from '@plumbline/event-log';
import { fieldsOf, FileImported, type ImportedFile, type RecordsChunk, RecordsStaged, SeriesStaged } from '../events';
import { BlockBuilder } from './blocks';
import { ImportRow, NewNamesRow, RecordRow, SeriesBlockRow, StagedBlockRow } from './entities';

const ADD_TO_BLOCKS = `
  on conflict (kind, series, start) do update set
    last_key = greatest(series_blocks.last_key, excluded.last_key),
    offsets = series_blocks.offsets || ',' || excluded.offsets,
    texts = series_blocks.texts || ',' || excluded.texts,
    ranks = series_blocks.ranks || excluded.ranks,
    positions = series_blocks.positions || ',' || excluded.positions,
    last_position = excluded.last_position`;

const MOVE_STAGED = `
  with staged as (delete from staged_blocks where stream = $1 returning *),
    known as (
      insert into series_blocks
      select kind, series, start, max(last_key), string_agg(offsets, ',' order by chunk),
        string_agg(texts, ',' order by chunk), string_agg(ranks, '' order by chunk),
        substr(repeat(',' || $2::bigint, sum(length(ranks))::integer), 2), $2, $2
      from staged group by kind, series, start
      ${ADD_TO_BLOCKS})
  select count(distinct chunk) as chunks from staged`;

/**
 * A file's facts become readable only when it closes. The files that a batch of events holds whole are written together,
 * so that a year of daily files costs little more than one large file.
 */
export const marketDataProjection: Projection = {
  name: 'market-data',
  version: 3,
  async apply(events, context) {
    const { db } = context;
    const chunks = [...SeriesStaged.among(events), ...RecordsStaged.among(events)];
    const open = new Map<string, LoggedEvent[]>();
    for (const chunk of chunks) open.set(chunk.stream, [...(open.get(chunk.stream) ?? []), chunk]);
    const blocks = new BlockBuilder();
    const records: RecordRow[][] = [];
    const writeBlocks = (): Promise<void> => insertRows(db, SeriesBlockRow, blocks.take(), { sql: ADD_TO_BLOCKS });

    const imports = FileImported.among(events);
    for (const imported of imports) {
      const { position, data: file } = imported;
      const own = open.get(file.staged.stream) ?? [];
      open.delete(file.staged.stream);
      if (own.length === file.staged.chunks) {
        for (const { data } of SeriesStaged.among(own)) blocks.add(data, position);
        for (const { data } of RecordsStaged.among(own)) records.push(recordRows(data, position));
        continue;
      }
      await writeBlocks();
      await stage(own, context);
      const found = await (isSeriesKind(file.kind) ? closeSeries : closeRecords)(imported, context);
      if (found !== file.staged.chunks)
        throw new Error(`${file.staged.stream} holds ${found} of its ${file.staged.chunks} chunks`);
    }
    await writeBlocks();
    await stage([...open.values()].flat(), context);
    await insertRows(db, RecordRow, records.flat());
    await insertRows(
      db,
      NewNamesRow,
      chunks.flatMap(({ position, stream, data: { newNames: names } }) =>
        names ? [{ chunk: position, stream, names }] : [],
      ),
    );
    await insertRows(
      db,
      ImportRow,
      imports.map(({ position, streamVersion, cause, actor, time, data }) => ({
        position,
        streamVersion,
        commandId: cause.id,
        kind: data.kind,
        actor,
        time,
        stream: data.staged.stream,
        file: data,
      })),
    );
  },
};

/** Series are many, so they are unpacked once, as they come. Records are read again when their file closes. */
async function stage(chunks: readonly LoggedEvent[], { db }: ProjectionContext): Promise<void> {
  for (const { stream, position, data } of SeriesStaged.among(chunks)) {
    const blocks = new BlockBuilder().add(data, position).take();
    await insertRows(
      db,
      StagedBlockRow,
      blocks.map((block) => Object.assign(block, { stream, chunk: position })),
    );
  }
}

/** Each returns how many chunks it found. */
async function closeSeries({ position, data }: LoggedEvent<ImportedFile>, { db }: ProjectionContext): Promise<number> {
  const [row] = await db.query<{ chunks: number }[]>(MOVE_STAGED, [data.staged.stream, position]);
  return row?.chunks ?? 0;
}

async function closeRecords(
  { position, data }: LoggedEvent<ImportedFile>,
  { db, store }: ProjectionContext,
): Promise<number> {
  let found = 0;
  for await (const chunk of store.readStream(data.staged.stream, 0, data.staged.chunks)) {
    if (RecordsStaged.is(chunk)) await insertRows(db, RecordRow, recordRows(chunk.data, position));
    found++;
  }
  return found;
}

function recordRows(chunk: RecordsChunk, position: number): RecordRow[] {
  const { kind } = chunk;
  const [subjectColumn] = RECORD_LAYOUTS[kind].key;
  return chunk.rows.map((row) => {
    const fields = fieldsOf(chunk, row);
    return {
      kind,
      subject: fields[subjectColumn] ?? '',
      key: recordKey(kind, fields),
      position,
      date: dateOfRecord(fields),
      fields,
    };
  });
}
