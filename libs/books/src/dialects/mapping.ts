import { isTimeZone } from '@plumbline/calendar';
import { compareText, invalid, quoted } from '@plumbline/refusal';
import { fieldNamed, isField } from '../layouts/header';
import type { Mapping, ReadingOptions } from './options';

/** Where a field comes from. */
export type Mapped = { readonly column: string } | { readonly constant: string };

const ENTRY = /^([\w -]+?)\s*(:?)=(.*)$/s;
const NEXT_ENTRY = /,(?=\s*\w+:?=)/;

/** By field. A later entry replaces an earlier one, so a day's command can amend a saved mapping. */
export function mappedFields({ map = [] }: Mapping): Map<string, Mapped> {
  const fields = new Map<string, Mapped>();
  for (const entry of map.flatMap((each) => each.split(NEXT_ENTRY))) {
    const [, name = '', colon, rest = ''] = ENTRY.exec(entry.trim()) ?? [];
    const [field, text] = [fieldNamed(name), rest.trim()];
    if (name === '' || (text === '' && !colon))
      throw invalid(`--map takes FIELD=COLUMN, or FIELD:=VALUE for a constant, and ${quoted(entry)} is neither`);
    if (!isField(field))
      throw invalid(`--map takes the field first, as in id=Ticker, and no layout has the field ${quoted(name)}`);
    fields.set(field, colon ? { constant: text } : { column: text });
  }
  return fields;
}

/** By column, the values that a row may have there. */
export function conditionsOf({ where = [] }: Mapping): Map<string, string[]> {
  const conditions = new Map<string, string[]>();
  for (const entry of where) {
    const [, column, value = ''] = /^([^=]+)=(.*)$/s.exec(entry) ?? [];
    if (column === undefined) throw invalid(`--where takes COLUMN=VALUE, and ${quoted(entry)} is not that`);
    conditions.set(column.trim(), [...(conditions.get(column.trim()) ?? []), value.trim()]);
  }
  return conditions;
}

/** Refuses what could be right for no file. */
export function checkMapping(mapping: Mapping): void {
  const { zone, series, column, allColumns, ticks, kind = 'ticks' } = mapping;
  if (zone !== undefined && !/^(UTC|GMT|Z|[+-]\d\d:?\d\d)$/i.test(zone) && !isTimeZone(zone))
    throw invalid(`${quoted(zone)} is no time zone; name one such as America/New_York`);
  if (series !== undefined && allColumns)
    throw invalid('--series names one column, so it cannot go with --all-columns');
  if (ticks && kind !== 'ticks') throw invalid(`--ticks cannot go with --kind ${kind}`);
  const fields = mappedFields(mapping);
  if (column !== undefined && fields.has('value')) throw invalid('--column and --map both name the column of values');
  if (series !== undefined && (fields.has('series') || fields.has('id')))
    throw invalid('--series and --map both name the series');
  conditionsOf(mapping);
}

/** An option as it is typed in a shell. */
export function option(name: string, value: string): string {
  if (/^[\w=:./+-]+$/.test(value)) return `--${name} ${value}`;
  return `--${name} ${/["$`\\!]/.test(value) ? `'${value.replaceAll("'", String.raw`'\''`)}'` : `"${value}"`}`;
}

/** As it would be typed, with the options in order of name. */
export function asOptions(mapping: Mapping): string {
  return (Object.entries(mapping) as [string, Mapping[keyof Mapping]][])
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([key, value]) => {
      const name = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
      return [value ?? []]
        .flat()
        .flatMap((each) => (typeof each === 'string' ? option(name, each) : each ? `--${name}` : []));
    })
    .join(' ');
}

/** Advice to give an option that is about one file, which the commands that read a whole book do not take. */
export function forOneFile({ isWholeBook, isOneFile }: ReadingOptions, advice: string): string {
  return isWholeBook && !isOneFile
    ? `Take it out of the book, import it by itself, and ${advice}`
    : advice.charAt(0).toUpperCase() + advice.slice(1);
}
