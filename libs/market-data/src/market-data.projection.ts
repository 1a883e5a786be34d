import { RECORD_LAYOUTS, recordKey } from '@plumbline/books';
import { insertRows, type LoggedEvent, type Projection, type ProjectionContext } from '@plumbline/event-log';
import { blocksOf } from './blocks';
import { ImportRow, RecordRow, SeriesBlockRow } from './entities';
import { fieldsOf, FileImported, type ImportedFile, type RecordsChunk, RecordsStaged, SeriesStaged } from './events';

/** Chunks are read only when their file closes, so an import that was abandoned leaves no row. */
export const marketDataProjection: Projection = {
  name: 'market-data',
  version: 1,
  async apply(events, context) {
    const imports = FileImported.among(events);
    for (const imported of imports) await projectChunks(imported, context);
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

async function projectChunks(
  { position, data }: LoggedEvent<ImportedFile>,
  { db, store }: ProjectionContext,
): Promise<void> {
  let found = 0;
  for await (const chunk of store.readStream(data.staged.stream)) {
    if (SeriesStaged.is(chunk)) {
      const { kind, series } = chunk.data;
      await insertRows(
        db,
        SeriesBlockRow,
        series.flatMap((each) => blocksOf(kind, each, position)),
      );
    }
    if (RecordsStaged.is(chunk)) await insertRows(db, RecordRow, recordRows(chunk.data, position));
    if (++found === data.staged.chunks) return;
  }
  throw new Error(`${data.staged.stream} holds ${found} of its ${data.staged.chunks} chunks`);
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
      date: fields.date ?? '',
      fields,
    };
  });
}
