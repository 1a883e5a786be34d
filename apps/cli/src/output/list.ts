import { csvLine } from '@plumbline/books';
import type { Command } from 'commander';
import { globalsOf } from '../options';
import { alignedLines } from './table';

type Value = string | number | boolean | readonly string[] | undefined;

/** The fields of an item that can stand in a cell. */
export type ColumnOf<Item> = { [Key in keyof Item]-?: Item[Key] extends Value ? Key : never }[keyof Item] & string;

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function printLines(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

/** A table on a terminal, CSV when piped, and JSON with --json. Headers are the fields' names in snake case. */
export function printList<Item>(command: Command, items: readonly Item[], columns: readonly ColumnOf<Item>[]): void {
  if (globalsOf(command).json) {
    printJson(items);
    return;
  }
  const header = columns.map((column) => column.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));
  const rows = items.map((item) => columns.map((column) => [(item[column] as Value) ?? []].flat().join(';')));
  if (process.stdout.isTTY) printLines(alignedLines(header, rows));
  else process.stdout.write([header, ...rows].map(csvLine).join(''));
}
