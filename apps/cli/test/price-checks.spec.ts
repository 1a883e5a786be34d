import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf, scratchFolder } from '../../../libs/books/test/files';
import { firstColumns, linesOf, Shell } from './shell';

const shell = new Shell();
const average = {
  ...{ id: 'IX', name: 'Two stocks', methodology: 'price-weighted', currency: 'USD', calendar: 'XNYS' },
  ...{ baseDate: '2024-06-03', baseValue: 1000, decimals: 4, carryForwardDays: 0 },
  parameters: { members: ['AAA', 'BBB'] },
};
const split = { 'events.csv': ['date,id,type,ratio', '2024-06-04,AAA,split,4'] };

async function backtest(out, [before, after], more, ...options) {
  const prices = [`2024-06-03,AAA,${before}`, '2024-06-03,BBB,100', `2024-06-04,AAA,${after}`, '2024-06-04,BBB,100'];
  const book = folderOf({ 'indexes/IX.json': average, 'prices.csv': ['date,series,value', ...prices], ...more });
  const { status, stderr } = await shell.run('backtest', book, '--out', out, ...options);
  const read = (name) => (existsSync(join(out, name)) ? readFileSync(join(out, name), 'utf8') : undefined);
  const [levels, warnings] = [read('levels.csv'), read('warnings.csv')];
  return { status, stderr, level: levels && linesOf(levels).at(-1), warnings: warnings && firstColumns(warnings, 4) };
}

it('warns of a missing split, fails on it if strict, and leaves no warning once it is entered', async () => {
  const out = scratchFolder();
  const warned = {
    stderr: expect.stringMatching(/Warning: .*line 4: AAA .* 2024-06-04: a fall of 75% that no event explains/),
    level: '2024-06-04,IX,400.0000',
    warnings: ['date,series,kind,move', '2024-06-04,AAA,move,-0.750000'],
  };
  expect(await backtest(out, [400, 100], {})).toEqual({ status: 0, ...warned });
  expect(await backtest(out, [400, 100], {}, '--strict')).toEqual({ status: 1, ...warned });
  expect(await backtest(out, [400, 100], split, '--strict')).toEqual({
    status: 0,
    stderr: expect.not.stringContaining('Warning'),
    level: '2024-06-04,IX,1000.0000',
  });
});

it('refuses a split on adjusted prices, and takes the option that it suggests', async () => {
  const out = scratchFolder();
  expect(await backtest(out, [25, 25], split)).toEqual({ status: 1, stderr: expect.stringContaining('add --insist') });
  // 1000 × 125 / (6.25 + 100)
  expect(await backtest(out, [25, 25], split, '--insist', '--strict')).toMatchObject({
    status: 0,
    level: '2024-06-04,IX,1176.4706',
    warnings: ['date,series,kind,move', '2024-06-04,AAA,insisted,'],
  });
});
