import { statSync } from 'node:fs';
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
import { backtest, type BacktestResults, type Catalogue, resultsOf, tickersOf } from '@plumbline/engine';
import { type Definition, toPlaces } from '@plumbline/methodologies';
import { compareText, counted, listed, quoted, Refusal } from '@plumbline/refusal';
import type { Command } from 'commander';
import { reportPage } from '../factsheet/page';
import { writeWhole } from '../files';
import { examples, knownAtOption, type ReadOptions, withPriceCheckOptions, withReadingOptions } from '../options';
import { complain, say, showProgress } from '../output/messages';
import { sayWarnings } from '../output/warnings';
import { backtestDraft } from './drafts';

interface BacktestOptions extends ReadingOptions, PriceCheckOptions, ReadOptions {
  readonly out: string;
  readonly index?: string[];
}

const MOVE_PLACES = 6;

export function addBacktest(program: Command): void {
  withPriceCheckOptions(withReadingOptions(program.command('backtest')))
    .summary('calculate a book with no database, or a draft on the recorded data')
    .description(
      'Calculates a book from its base dates, with no database, and writes levels.csv, report.html and any rebalances.csv and warnings.csv. An index that stops keeps its days up to the stop. Given one definition instead, it uses the recorded data, and records nothing.',
    )
    .argument('<book>', 'a folder of data files, with definitions under indexes/; or a draft definition, FILE.json')
    .requiredOption('--out <folder>', 'where to write the results')
    .option('--index <id>', 'write only this index; may be repeated', (id: string, ids?: string[]) => [
      ...(ids ?? []),
      id,
    ])
    .addOption(knownAtOption())
    .addHelpText('after', examples('backtest my-book --out results', 'backtest QQQ2X.json --out results'))
    .action(runBacktest);
}

async function runBacktest(
  book: string,
  { out, index, knownAt, ...reading }: BacktestOptions,
  command: Command,
): Promise<void> {
  const isDraft = /\.json$/i.test(book) && !statSync(book, { throwIfNoEntry: false })?.isDirectory();
  if (isDraft) {
    if (index || Object.keys(reading).length > 0)
      command.error('error: a draft reads no files, so it takes only --out and --known-at');
    const results = await backtestDraft(command, book, knownAt);
    if (results.stop) complain(`${results.index} stopped on ${results.stop.date}: ${results.stop.reason}`);
    await writeResults(out, [results]);
    await warn([], out, {});
    return;
  }
  if (knownAt !== undefined) command.error('error: a book has no log, so --known-at is for a draft definition');

  const { catalogue, facts, warnings } = await readBook(book, ({ name }) => showProgress(`Reading ${name}`), reading);
  const wanted = chosen(catalogue, index, book);
  const results: BacktestResults[] = [];
  showProgress('Calculating');
  for (const result of backtest(catalogue, facts, wanted)) {
    const { definition, stop } = result;
    showProgress(`Calculated ${definition.id}`);
    if (stop) complain(`${definition.id} stopped on ${isoDate(stop.day)}: ${stop.reason}`);
    if (wanted.includes(definition)) results.push(resultsOf(result));
  }
  await writeResults(out, results);
  await warn(unusualAmong(warnings, catalogue.parentsFirst(wanted), facts, 'ignore'), out, reading);
}

async function writeResults(out: string, results: readonly BacktestResults[]): Promise<void> {
  const levels = results
    .flatMap(({ factsheets }) => factsheets)
    .sort((a, b) => compareText(a.ticker, b.ticker))
    .flatMap((sheet) => sheet.levels.map(({ date, level }) => [date, sheet.ticker, level]));
  await write(out, 'levels.csv', [['date', 'ticker', 'level'], ...levels]);
  say(`Wrote ${counted(levels.length, 'level')} to ${join(out, 'levels.csv')}`);

  const targets = results
    .flatMap((each) => each.targets)
    .sort((a, b) => compareText(a.date, b.date) || compareText(a.ticker, b.ticker))
    .map(({ date, ticker, id, weight }) => [date, ticker, id, weight]);
  await writeIfAny(out, 'rebalances.csv', ['date', 'ticker', 'id', 'weight'], targets);
  await writeWhole(join(out, 'report.html'), reportPage(results));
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

function write(folder: string, name: string, rows: readonly (readonly string[])[]): Promise<void> {
  return writeWhole(join(folder, name), rows.map(csvLine).join(''));
}

/** An earlier run's file must not pass for this one's. */
function writeIfAny(folder: string, name: string, header: readonly string[], rows: readonly string[][]): Promise<void> {
  return rows.length > 0 ? write(folder, name, [header, ...rows]) : rm(join(folder, name), { force: true });
}
