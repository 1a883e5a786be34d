import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../../libs/books/test/files';
import { Shell } from '../shell';
import { reference, rowsIn, rowsOf } from './reference';

/** Levels may differ by one unit of their last place, except where the rulebook rounds. */
const EXACT = /^(NXQR|SIMRC)/;

function expectLevels(actual, book) {
  const expected = rowsIn(reference('expected', book, 'levels.csv'));
  const shape = ({ date, ticker, level }) => `${date} ${ticker} ${level.split('.')[1].length}`;
  expect(actual.map(shape)).toEqual(expected.map(shape));
  const units = ({ level }) => Number(level.replace('.', ''));
  expect(
    actual.filter((row, at) => Math.abs(units(row) - units(expected[at])) > (EXACT.test(row.ticker) ? 0 : 1)),
  ).toEqual([]);
}

/** Weights may differ by 1e-8. A book with no rebalances has no file of them. */
function expectRebalances(actual, book) {
  const path = reference('expected', book, 'rebalances.csv');
  const expected = existsSync(path) ? rowsIn(path) : [];
  const shape = ({ date, ticker, id, weight }) => `${date} ${ticker} ${id} ${weight.length}`;
  expect(actual.map(shape)).toEqual(expected.map(shape));
  expect(actual.filter(({ weight }, at) => !(Math.abs(weight - expected[at].weight) <= 1e-8))).toEqual([]);
}

async function publishedRebalances(shell) {
  const rows = [];
  for (const { id } of rowsOf(await shell.out('indexes'))) rows.push(...rowsOf(await shell.out('rebalances', id)));
  return rows.sort((a, b) => Date.parse(a.date) - Date.parse(b.date));
}

it('keeps dow-30 within 0.10 points of the published average on 505 of 507 days', async () => {
  const out = scratchFolder();
  await new Shell().out('backtest', reference('books', 'dow-30'), '--out', out);
  const ours = new Map(rowsIn(join(out, 'levels.csv')).map(({ date, level }) => [date, Number(level)]));
  const published = rowsIn(reference('expected', 'dow-30', 'published.csv'));
  expect(published).toHaveLength(507);
  expect(
    published.filter(({ date, level }) => Math.round(Math.abs(ours.get(date) - level) * 100) <= 10).length,
  ).toBeGreaterThanOrEqual(505);
});

it.each(['simulated-equity', 'simulated-bonds'])('publishes %s in short steps, with restarts between', async (book) => {
  const shell = new Shell();
  await shell.out('load', reference('books', book));
  const dates = [...new Set(rowsIn(reference('expected', book, 'levels.csv')).map(({ date }) => date))].sort();
  for (let at = 0; at < dates.length; at += 75) {
    const server = await shell.serve();
    for (const date of dates.slice(at, at + 75).filter((_, offset) => offset % 11 === 0))
      await shell.out('publish', '--to', date);
    await server.stop('SIGTERM');
  }
  await shell.out('publish');
  expectLevels(rowsOf(await shell.out('levels')), book);
  expectRebalances(await publishedRebalances(shell), book);
});

describe.each([
  ['us-volatility', 'Pacific/Auckland'],
  ['simulated-volatility', 'America/Los_Angeles'],
  ['dow-30', 'Asia/Tokyo'],
  ['uk-equity', 'America/New_York'],
  ['simulated-equity', 'Asia/Kolkata'],
  ['simulated-bonds', 'Pacific/Honolulu'],
])('%s, under %s time', (book, TZ) => {
  const shell = new Shell(undefined, { TZ });

  it('back-tests to the expected results', async () => {
    const out = scratchFolder();
    await shell.out('backtest', reference('books', book), '--out', out);
    expectLevels(rowsIn(join(out, 'levels.csv')), book);
    expectRebalances(existsSync(join(out, 'rebalances.csv')) ? rowsIn(join(out, 'rebalances.csv')) : [], book);
  });

  it('publishes them, adds no event the second time, and rebuilds them', async () => {
    const server = await shell.serve();
    await shell.out('load', reference('books', book));
    await shell.out('publish');
    const levels = await shell.out('levels');
    expectLevels(rowsOf(levels), book);

    const head = await shell.out('log', '--head');
    await shell.out('load', reference('books', book));
    await shell.out('publish');
    await shell.out('rebuild');
    expectRebalances(await publishedRebalances(shell), book);
    await server.stop('SIGTERM');
    expect(await shell.out('log', '--head')).toBe(head);
    expect(await shell.with({ TZ: 'Europe/Berlin' }).out('levels')).toBe(levels);
  });
});
