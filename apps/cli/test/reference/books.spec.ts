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

describe.each([
  ['us-volatility', 'Pacific/Auckland'],
  ['simulated-volatility', 'America/Los_Angeles'],
])('%s, under %s time', (book, TZ) => {
  const shell = new Shell(undefined, { TZ });

  it('back-tests to the expected results', async () => {
    const out = scratchFolder();
    await shell.out('backtest', reference('books', book), '--out', out);
    expectLevels(rowsIn(join(out, 'levels.csv')), book);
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
    await server.stop('SIGTERM');
    expect(await shell.out('log', '--head')).toBe(head);
    expect(await shell.with({ TZ: 'Europe/Berlin' }).out('levels')).toBe(levels);
  });
});
