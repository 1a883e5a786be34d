import { join } from 'node:path';
import { Exact } from '@plumbline/methodologies';
import { scratchFolder } from '../../../../libs/books/test/files';
import { Shell } from '../shell';
import { reference, rowsIn, rowsOf } from './reference';

const CASES = rowsIn(reference('official', 'agreement.csv'));
/** A level that falls on a tie may round the other way. */
const LEAST_SHARE_OF_EXACT_DAYS = 0.99;

function expectAgreement(levels, { case: name, days, exact, largest_difference: largest }) {
  const ours = new Map<string, string>(levels.map(({ date, level }) => [date, level]));
  const differences = rowsIn(reference('official', name, 'official.csv'))
    .filter(({ date }) => ours.has(date))
    .map(({ date, level }) => new Exact(level).minus(ours.get(date)).abs());
  expect(differences).toHaveLength(Number(days));
  expect(differences.filter((each) => each.isZero()).length).toBeGreaterThanOrEqual(LEAST_SHARE_OF_EXACT_DAYS * exact);
  expect(differences.filter((each) => each.greaterThan(largest)).map(String)).toEqual([]);
}

async function backtested(name) {
  const out = scratchFolder();
  await new Shell().out('backtest', reference('official', name, 'book'), '--out', out);
  return rowsIn(join(out, 'levels.csv'));
}

it.each(CASES)('back-tests $case to its official levels', async (agreement) => {
  expectAgreement(await backtested(agreement.case), agreement);
});

const ONE_OF_EACH = CASES.filter(
  (each, at) => CASES.findIndex(({ methodology }) => methodology === each.methodology) === at,
);

it.each(ONE_OF_EACH)('loads and publishes $case to the same levels, which then verify', async (agreement) => {
  const shell = new Shell();
  const server = await shell.serve();
  await shell.out('load', reference('official', agreement.case, 'book'));
  await shell.out('publish');
  const published = rowsOf(await shell.out('levels')).map(({ date, ticker, level }) => ({ date, ticker, level }));
  await shell.out('verify');
  await server.stop('SIGTERM');
  expectAgreement(published, agreement);
  expect(published).toEqual(await backtested(agreement.case));
});
