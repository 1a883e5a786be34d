import { dateOfRecord, isSeriesKind, RECORD_LAYOUTS, recordKey } from '@plumbline/books';
import { insertRows, type LoggedEvent, type Projection, type ProjectionContext } from '@plumbline/event-log';
import { fieldsOf, FileImported, type ImportedFile, type RecordsChunk, RecordsStaged, SeriesStaged } from '../events';
import { blocksOf } from './blocks';
import { ImportRow, RecordRow, StagedBlockRow } from './entities';

/** A file's facts become readable only when it closes. Series are many, so they are unpacked once, as they come. */
export const marketDataProjection: Projection = {
  name: 'market-data',
  version: 2,
  async apply(events, context) {
    for (const { stream, position, data } of SeriesStaged.among(events)) {
      const blocks = data.series.flatMap((each) => blocksOf(data.kind, each, position));
      await insertRows(
        context.db,
        StagedBlockRow,
        blocks.map((block) => Object.assign(block, { stream })),
      );
    }
    const imports = FileImported.among(events);
    for (const imported of imports) {
      const found = await (isSeriesKind(imported.data.kind) ? closeSeries : closeRecords)(imported, context);
      const { stream, chunks } = imported.data.staged;
      if (found !== chunks) throw new Error(`${stream} holds ${found} of its ${chunks} chunks`);
    }
    await insertRows(
      context.db,
      ImportRow,
      imports.map(({ position, streamVersion, cause, actor, time, data }) => ({
        position,
        streamVersion,
        commandId: cause.id,
        kind: data.kind,
        actor,
        time,
        file: data,
      })),
    );
  },
};

/** Each returns how many chunks it found. */
async function closeSeries({ position, data }: LoggedEvent<ImportedFile>, { db }: ProjectionContext): Promise<number> {
  const [row] = await db.query<{ chunks: number }[]>(
    `with staged as (delete from staged_blocks where stream = $1 returning *),
       known as (insert into series_blocks select kind, series, last_key, $2, rank, first_key, steps, texts from staged)
     select count(distinct position) as chunks from staged`,
    [data.staged.stream, position],
  );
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
