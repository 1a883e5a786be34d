import { QUALITIES } from '@plumbline/books';
import * as events from '@plumbline/market-data/plain';
import { z } from 'zod';
import { type Described, described } from './described';
import { count, date, digest, object, oneOf, position, record, text, texts } from './fields';

function replaces<Value>(was: z.ZodType<Value>): z.ZodType<events.Replaced<Value>[]> {
  const replaced = object<events.Replaced<Value>>({
    row: count('Which of the values or rows replaces it, counting from 0'),
    was,
    position: position('Where the old one became known'),
  });
  return z.array(replaced).describe('What its corrections replace');
}

const kind = 'The kind of file, such as `observations`, `ticks` or `corporate-events`';

/** An import that has `newNames` or a `salt` is shown only as its `ImportCommitted`, with some of its parts. */
const newNames = texts('Never in an extract').optional();

export const MARKET_DATA_SCHEMAS: readonly Described[] = [
  described(events.ImportCommitted, {
    files: z
      .array(
        object<events.CommittedFile>({
          kind: oneOf(kind),
          from: date('The first date that it holds').optional(),
          to: date('The last date that it holds').optional(),
          holds: text('The numbers of its series or subjects, in ranges such as `1-40,52`'),
          parts: count('How many parts it was cut into'),
          root: text('Of the Merkle tree of its parts, in base64'),
        }),
      )
      .describe('One for each of the `FileImported` events that follow it in the log, which an extract leaves out'),
  }),
  described(events.SeriesStaged, {
    newNames,
    kind: z.enum(['observations', 'ticks']).describe('Daily values, or intraday ones'),
    series: z
      .array(
        object<events.StagedSeries>({
          name: text('The series'),
          quality: z.enum(QUALITIES).optional().describe('Best first. If absent, `traded`'),
          at: texts('Dates, or instants for ticks, oldest first'),
          values: texts('One for each of `at`: decimal text, or `cancelled`'),
          replaces: replaces(text('The old value')),
        }),
      )
      .describe('The new and corrected values'),
  }),
  described(events.RecordsStaged, {
    newNames,
    kind: oneOf(kind),
    columns: texts('The names of the columns'),
    rows: z.array(z.array(z.string())).describe('The new and corrected rows. An empty cell has no value'),
    replaces: replaces(record),
  }),
  described(events.FileImported, {
    file: text("The file's name"),
    sha256: digest('Of the file'),
    kind: oneOf(kind),
    reading: text('Its format, and any column, date order and decimal mark that were chosen').optional(),
    from: date('The first date that it holds').optional(),
    to: date('The last date that it holds').optional(),
    source: text('Who the data came from'),
    reason: text("The importer's reason").optional(),
    reverses: position('The import that this one undoes').optional(),
    salt: text('Never in an extract').optional(),
    added: count('Rows that were new'),
    corrected: count('Rows that replaced others'),
    unchanged: count('Rows that were on record already, and are not stored again'),
    skipped: count('Rows that had no value'),
    staged: object<events.ImportedFile['staged']>({
      stream: text("The stream's name"),
      chunks: count('Its length'),
    }).describe('Where its rows are'),
  }),
];
