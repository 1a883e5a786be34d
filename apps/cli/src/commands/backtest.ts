import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import {
  csvLine,
  describeWarning,
  type PriceCheckOptions,
  type PriceWarning,
  readBook,
  type ReadingOptions,
  unusualAmong,
} from '@plumbline/books';
import { isoDate } from '@plumbline/calendar';
import { type Backtest, backtest, type Catalogue, tickersOf } from '@plumbline/engine';
import { type Definition, toPlaces, WEIGHT_PLACES } from '@plumbline/methodologies';
import { compareText, counted, listed, quoted, Refusal } from '@plumbline/refusal';
import type { Command } from 'commander';
import { writeWhole } from '../files';
import { examples, withPriceCheckOptions, withReadingOptions } from '../options';
import { complain, say, showProgress } from '../output/messages';
import { sayWarnings } from '../output/warnings';

interface BacktestOptions extends ReadingOptions, PriceCheckOptions {
  readonly out: string;
  readonly index?: string[];
}

const MOVE_PLACES = 6;

export function addBacktest(program: Command): void {
  withPriceCheckOptions(withReadingOptions(program.command('backtest')))
    .summary('calculate a book, with no database')
    .description(
      'Calculates a book from its base dates, with no database, and writes levels.csv and any rebalances.csv and warnings.csv. An index that stops keeps its days up to the stop.',
    )
    .argument('<book>', 'a folder of data files, with definitions under indexes/')
    .requiredOption('--out <folder>', 'where to write the results')
    .option('--index <id>', 'write only this index; may be repeated', (id: string, ids?: string[]) => [
      ...(ids ?? []),
      id,
    ])
    .addHelpText('after', examples('backtest my-book --out results'))
    .action(runBacktest);
}

async function runBacktest(book: string, { out, index, ...reading }: BacktestOptions): Promise<void> {
  const { catalogue, facts, warnings } = await readBook(book, ({ name }) => showProgress(`Reading ${name}`), reading);
  const wanted = chosen(catalogue, index, book);
  const results: Backtest[] = [];
  showProgress('Calculating');
  for (const result of backtest(catalogue, facts, wanted)) {
    const { definition, stop } = result;
    showProgress(`Calculated ${definition.id}`);
    if (stop) complain(`${definition.id} stopped on ${isoDate(stop.day)}: ${stop.reason}`);
    if (wanted.includes(definition)) results.push(result);
  }

  const levels = results
    .flatMap(({ days }) =>
      days.flatMap(({ day, levels }) => levels.map(({ ticker, level }) => [isoDate(day), ticker, level])),
    )
    .sort(byTicker);
  await write(out, 'levels.csv', [['date', 'ticker', 'level'], ...levels]);
  say(`Wrote ${counted(levels.length, 'level')} to ${join(out, 'levels.csv')}`);

  const targets = results
    .flatMap(targetRows)
    .sort(byTicker)
    .sort(([a = ''], [b = '']) => compareText(a, b));
  await writeIfAny(out, 'rebalances.csv', ['date', 'ticker', 'id', 'weight'], targets);
  await warn(unusualAmong(warnings, catalogue.parentsFirst(wanted), facts, 'ignore'), out, reading);
}

async function warn(warnings: readonly PriceWarning[], out: string, { strict }: PriceCheckOptions): Promise<void> {
  const rows = warnings.map((warning) => {
    const { date, series, kind, place, message } = warning;
    const move = warning.kind === 'move' ? toPlaces(warning.move, MOVE_PLACES) : '';
    return [date, series, kind, move, place.file, String(place.line), message];
  });
  await writeIfAny(out, 'warnings.csv', ['date', 'series', 'kind', 'move', 'file', 'line', 'warning'], rows);
  sayWarnings(warnings.map(describeWarning), warnings.length, `see ${join(out, 'warnings.csv')}`);
  const moves = warnings.filter(({ kind }) => kind === 'move').length;
  if (strict && moves > 0) complain(`--strict fails on ${counted(moves, 'large move')} that no event explains.`);
}

/** The target weights of each full rebalance that has taken effect. */
function targetRows({ days }: Backtest): string[][] {
  const decisions = days.flatMap(({ indexChanges }) => indexChanges.filter((each) => each.type === 'decided'));
  return days.flatMap(({ day, indexChanges }) =>
    indexChanges
      .filter((each) => each.type === 'effective')
      .flatMap(({ ticker, reference }) => {
        const decision = decisions.find((each) => each.ticker === ticker && each.dates.reference === reference);
        const date = isoDate(day);
        if (!decision || decision.dates.kind === 'maintenance') return [];
        return decision.targets.map(({ id, weight }) => [date, ticker, id, toPlaces(weight, WEIGHT_PLACES)]);
      }),
  );
}

function chosen(catalogue: Catalogue, names: readonly string[] | undefined, book: string): Definition[] {
  const all = catalogue.parentsFirst();
  if (all.length === 0)
    throw new Refusal('invalid', 'the book defines no index: there is no indexes/*.json', { file: book });
  return (
    names?.map((name) => {
      const found = all.find((definition) => definition.id === name || tickersOf(definition).includes(name));
      if (found) return found;
      throw new Refusal(
        'not-found',
        `the book has no index ${quoted(name)}; it has ${listed(all.map(({ id }) => id))}`,
        { file: book },
      );
    }) ?? all
  );
}

/** The sort is stable, so each ticker's rows stay in order of date. */
function byTicker([, a = '']: readonly string[], [, b = '']: readonly string[]): number {
  return compareText(a, b);
}

function write(folder: string, name: string, rows: readonly (readonly string[])[]): Promise<void> {
  return writeWhole(join(folder, name), rows.map(csvLine).join(''));
}

/** An earlier run's file must not pass for this one's. */
function writeIfAny(folder: string, name: string, header: readonly string[], rows: readonly string[][]): Promise<void> {
  return rows.length > 0 ? write(folder, name, [header, ...rows]) : rm(join(folder, name), { force: true });
}
