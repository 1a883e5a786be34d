import { Refusal } from '@plumbline/refusal';
import { fieldNamed } from '../layouts/header';
import type { BadRows } from '../market-data/bad-rows';
import type { Source } from '../source';
import { openTable } from '../tables/open-table';
import { bare, type RowHandler, type Table } from '../tables/table';
import { eachDataRow } from './data-rows';
import { type ColumnReading, describeColumns, describeReading } from './describe';
import { type Dialect, DialectSurvey } from './dialect';
import { headOf } from './find-table';
import { IdentitySurvey } from './identity';
import { mappedFields } from './mapping';
import type { ReadingOptions } from './options';
import { cellIn, columnsIn, type Evidence, givesSeries, holdsNumbers, keyOf, type Plan, subjectOf } from './plan';
import { type StatedUnit, unitNamed } from './units';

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

  const units = new Map<string, StatedUnit>();
  reader.handler.row(plan.fields, plan.table.after);
  const parse = rowParser(named, dialect, units, reader.handler);
  const { sha256, format, ...counts } = await eachDataRow(table, plan, evidence, parse, reader.badRows);
  const id = securities?.security;
  return {
    sha256,
    reading: [format, ...describeReading(named, dialect, [...units.values()], counts, options)].join('; '),
    keyColumn: plan.isOwnLayout ? undefined : keyOf(plan)?.heading,
    columns: describeColumns(named, dialect),
    units: [...units.values()],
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

/** Gives a table's row as the rows of a layout, and notes the units that it states. */
function rowParser(
  plan: Plan,
  dialect: Dialect,
  units: Map<string, StatedUnit>,
  handler: RowHandler,
): RowHandler['row'] {
  const { fields, templates, currency, isSparse } = plan;
  const columns = columnsIn(plan).flatMap((column) => {
    const style = dialect.styles.get(column);
    return style
      ? [
          {
            column,
            style,
            isNumber: holdsNumbers(column),
            cell: undefined as string | undefined,
            text: '',
            unit: undefined as string | undefined,
          },
        ]
      : [];
  });
  const byColumn = new Map(columns.map((each) => [each.column, each]));
  const outputs = templates.map((template) => {
    const sources = template.map((source) => (typeof source === 'string' ? source : (byColumn.get(source) ?? '')));
    return {
      sources,
      figures: sources.filter((source) => typeof source !== 'string').filter(({ isNumber }) => isNumber),
    };
  });
  const [subjectAt, dateAt] = [
    fields.indexOf(subjectOf(plan.kind)),
    fields.findIndex((field) => field === 'date' || field === 'time'),
  ];

  const note = (
    unit: string,
    { column, text }: (typeof columns)[number],
    row: readonly string[],
    line: number,
  ): void => {
    const [subject = '', date = ''] = [row[subjectAt], row[dateAt]?.slice(0, 'YYYY-MM-DD'.length)];
    const key = `${givesSeries(plan) ? subject : line}\t${column.field}\t${unit}`;
    let stated = units.get(key);
    if (!stated)
      units.set(
        key,
        (stated = {
          unit,
          subject,
          field: column.field,
          line,
          column: column.heading,
          number: text,
          from: date,
          to: date,
          count: 0,
        }),
      );
    stated.count++;
    if (date < stated.from) stated.from = date;
    if (date > stated.to) stated.to = date;
  };

  return (cells, line) => {
    for (const each of columns) {
      // Most cells of a date or a name repeat the one above.
      const cell = cellIn(cells, each.column);
      if (cell === each.cell) continue;
      if (each.isNumber) ({ number: each.text, unit: each.unit } = dialect.figure(cell, each.column, each.style, line));
      else each.text = dialect.text(cell, each.column, each.style, line);
      each.cell = cell;
    }
    const ofRow = currency && unitNamed(bare(cells[currency.at] ?? ''));
    for (const { sources, figures } of outputs) {
      if (isSparse && figures.every(({ text }) => text === '')) continue;
      const row = sources.map((source) => (typeof source === 'string' ? source : source.text));
      handler.row(row, line);
      for (const figure of figures) {
        const unit = figure.unit ?? (figure.column.holds === 'price' ? ofRow : undefined);
        if (unit !== undefined && figure.text !== '') note(unit, figure, row, line);
      }
    }
  };
}
