import { counted, listed } from '@plumbline/refusal';
import type { RowCounts } from './data-rows';
import type { Dialect } from './dialect';
import { headingOf } from './find-table';
import { conditionsOf } from './mapping';
import type { ReadingOptions } from './options';
import { type Column, columnsIn, givesSeries, holdsDates, holdsNumbers, type Plan } from './plan';
import type { RowParser } from './row-parser';

/** How one column was understood, or where a field with no column came from. */
export interface ColumnReading {
  /** From 1. Absent for a constant, and for a figure in the title. */
  readonly number?: number;
  readonly heading: string;
  /** The field that it gives, or `none`. */
  readonly role: string;
  readonly note: string;
}

const MOST_NAMED = 5;

/** In one line, which is recorded with an import. */
export function describeReading(
  plan: Plan,
  dialect: Dialect,
  { units, emptyRows }: RowParser,
  { notes, leftOut }: RowCounts,
  options: ReadingOptions,
): string[] {
  const styles = [...dialect.styles];
  const each = (texts: readonly (string | undefined)[], say: (text: string) => string): string[] =>
    [...new Set(texts.filter((text) => text !== undefined))].map(say);
  const conditions = [...conditionsOf(options)].map(([column, values]) => `${column} is not ${listed(values, 'or')}`);
  return [
    ...describeRoles(plan),
    dialect.order ? `dates as ${dialect.order}` : 'unambiguous dates',
    ...each(
      styles.map(([, { zone }]) => zone),
      (zone) => `days in ${zone}`,
    ),
    ...each(
      styles.map(([column, { mark }]) => (holdsNumbers(column) ? mark : undefined)),
      (mark) => `decimal ${mark}`,
    ),
    ...each(
      styles.map(([, { fractions }]) => (fractions === 'none' ? undefined : fractions)),
      (parts) => `prices in ${parts}`,
    ),
    ...each(
      units.map(({ unit }) => unit),
      (unit) => `figures in ${unit}`,
    ).slice(0, MOST_NAMED),
    ...(notes > 0 ? [`${counted(notes, 'row')} of notes passed over`] : []),
    ...(emptyRows > 0 ? [`${counted(emptyRows, 'row')} with no event passed over`] : []),
    ...(leftOut > 0 ? [`${counted(leftOut, 'row')} left out, where ${listed(conditions, 'or')}`] : []),
    ...(options.ignore?.length ? [`ignoring ${listed(options.ignore)}`] : []),
  ];
}

function describeRoles(plan: Plan): string[] {
  const { fields, templates } = plan;
  if (plan.isOwnLayout) return [];
  const taken = givesSeries(plan)
    ? templates.map(([, series = '', value = '']) => {
        const name = typeof series === 'string' ? `as ${series}` : `for each ${series.heading}`;
        return `column ${typeof value === 'string' ? value : value.heading} ${name}`;
      })
    : [
        ...new Set(
          templates.flatMap((template) =>
            template.flatMap((source, at) =>
              typeof source !== 'string'
                ? `${fields[at] ?? ''} from ${source.heading}`
                : source === ''
                  ? []
                  : `${fields[at] ?? ''} ${source}`,
            ),
          ),
        ),
      ];
  const most = givesSeries(plan) ? MOST_NAMED : Infinity;
  return [listed(taken.length > most ? [...taken.slice(0, most), `${taken.length - most} more`] : taken)];
}

/** Column by column, for a dry run. Without a dialect, the file was a clean one. */
export function describeColumns(plan: Plan, dialect?: Dialect): ColumnReading[] {
  const { table, fields, templates, identity, currency } = plan;
  const seriesOf = new Map(templates.map(([, series, value]) => [value, series]));
  const byPlace = new Map<number, Column[]>();
  for (const column of columnsIn(plan)) byPlace.set(column.at, [...(byPlace.get(column.at) ?? []), column]);
  const noteOn = (column: Column): string => {
    const { zone, mark = 'point', fractions } = dialect?.styles.get(column) ?? {};
    if (holdsDates(column)) return [dialect?.order, zone && `days in ${zone}`].filter(Boolean).join(', ');
    if (!holdsNumbers(column)) return '';
    const series = givesSeries(plan) ? seriesOf.get(column) : undefined;
    return [
      typeof series === 'string' && `series ${series}`,
      fractions && fractions !== 'none' ? fractions : `decimal ${mark}`,
      column.unit && `in ${column.unit}`,
      column.power && `times ${10 ** column.power}`,
    ]
      .filter(Boolean)
      .join(', ');
  };
  const inTable = table.columns.flatMap((found): ColumnReading[] => {
    const about = { number: found.at + 1, heading: found.headings.length > 0 ? headingOf(found) : '' };
    const roles = byPlace.get(found.at) ?? [];
    if (roles.length > 0) return roles.map((each) => ({ ...about, role: each.field, note: noteOn(each) }));
    const isChecked = identity && [identity.id, ...identity.others].includes(found);
    const note =
      found === currency ? 'the unit of the prices' : isChecked ? 'must be the same throughout a series' : 'not read';
    return [{ ...about, role: 'none', note }];
  });
  const others = fields.flatMap((role, at): ColumnReading[] => {
    const [source, ...rest] = new Set(templates.map((template) => template[at]));
    if (source === undefined || source === '' || rest.length > 0) return [];
    if (typeof source === 'string') return [{ heading: '', role, note: `always ${source}` }];
    return source.at < 0 ? [{ heading: source.heading, role, note: 'from the title' }] : [];
  });
  return [...inTable, ...others];
}
