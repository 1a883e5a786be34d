import { Refusal } from '@plumbline/refusal';
import { fieldNamed } from '../layouts/header';
import type { BadRows } from '../market-data/bad-rows';
import type { Source } from '../source';
import { openTable } from '../tables/open-table';
import type { RowHandler, Table } from '../tables/table';
import { eachDataRow } from './data-rows';
import { type ColumnReading, describeColumns, describeReading } from './describe';
import { DialectSurvey } from './dialect';
import { headOf } from './find-table';
import { IdentitySurvey } from './identity';
import { mappedFields } from './mapping';
import type { ReadingOptions } from './options';
import { type Evidence, keyOf, type Plan } from './plan';
import { RowParser } from './row-parser';
import type { StatedUnit } from './units';

export interface FileReading {
  readonly sha256: string;
  /** How it was read, in words. */
  readonly reading: string;
  /** In a vendor's file, the heading of the dates or times. */
  readonly keyColumn?: string;
  readonly columns?: readonly ColumnReading[];
  readonly units?: readonly StatedUnit[];
  /** Of a file of one security whose rows name it: that id, and the column's heading. */
  readonly security?: { readonly id: string; readonly heading: string };
}

/** A file that starts like a clean one is not one further down. */
export class NotClean extends Error {}

export interface Reader {
  readonly planOf: (evidence: Evidence) => Plan;
  /** Takes the rows in a layout, header first. */
  readonly handler: RowHandler;
  /** Takes each row that is refused. The caller must then refuse the file. */
  readonly badRows: BadRows;
  /** Whether a file that starts as a clean one may be read in one quick pass. */
  readonly mayBeClean?: boolean;
}

/**
 * The one way in which a table is read. Its first rows show where it lies, and `planOf` gives each column a role. One
 * pass then shows how the file writes its dates and numbers, and a second parses each cell by its role.
 */
export async function readFile(source: Source, options: ReadingOptions, reader: Reader): Promise<FileReading> {
  const table = await openTable(source, options.sheet);
  const evidence = { file: source.name, head: await headOf(table), options, mapped: mappedFields(options) };
  if (evidence.head.length === 0) throw new Refusal('invalid', 'the file is empty', { file: source.name });
  const plan = reader.planOf(evidence);

  if (reader.mayBeClean && startsClean(table, plan, options)) {
    const { sha256, format } = await table.each(reader.handler).catch((error: unknown) => {
      throw error instanceof Refusal && error.kind === 'invalid' ? new NotClean() : error;
    });
    return { sha256, reading: `${format}; ISO dates; decimal point`, columns: describeColumns(plan) };
  }

  const survey = new DialectSurvey(table, plan, evidence);
  const securities = plan.identity && new IdentitySurvey(plan.identity, keyOf(plan)?.at ?? -1, plan.table, evidence);
  let rows = 0;
  const see = (cells: readonly string[], line: number): void => {
    rows++;
    survey.see(cells, line);
    securities?.see(cells, line);
  };
  const { leftOut } = await eachDataRow(table, plan, evidence, see, reader.badRows);
  if (rows === 0 && leftOut > 0) throw new Refusal('invalid', 'no row meets --where', { file: source.name });
  if (securities?.refusal) throw securities.refusal;
  const [dialect, name] = [survey.dialect(), securities?.isAlone ? plan.identity?.nameIfAlone : undefined];
  const named = name === undefined ? plan : { ...plan, templates: plan.templates.map((each) => each.with(1, name)) };

  reader.handler.row(plan.fields, plan.table.after);
  const parser = new RowParser(named, dialect, reader.handler);
  const { sha256, format, ...counts } = await eachDataRow(table, plan, evidence, parser.parse, reader.badRows);
  const id = securities?.security;
  return {
    sha256,
    reading: [format, ...describeReading(named, dialect, parser, counts, options)].join('; '),
    keyColumn: plan.isOwnLayout ? undefined : keyOf(plan)?.heading,
    columns: describeColumns(named, dialect),
    units: parser.units,
    security: id === undefined ? undefined : { id, heading: plan.identity?.id.headings.at(-1) ?? '' },
  };
}

function startsClean({ delimiter }: Table, { isOwnLayout, table, fields }: Plan, options: ReadingOptions): boolean {
  const isBare = table.columns.every(
    ({ headings: [heading] }) => heading === undefined || fields.includes(fieldNamed(heading)),
  );
  return (
    isOwnLayout === true &&
    isBare &&
    table.after === 1 &&
    delimiter === ',' &&
    options.decimal !== 'comma' &&
    !options.where?.length
  );
}
