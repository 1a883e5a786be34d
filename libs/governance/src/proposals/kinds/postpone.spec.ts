import { NO_FACTS, ResolvedRules } from '@plumbline/engine';
import { validateDefinition } from '@plumbline/methodologies';
import BSCB from '../../../../../docs/examples/BSCB.json';
import IIBBLP from '../../../../../docs/examples/IIBBLP.json';
import NXQR40 from '../../../../../docs/examples/NXQR40.json';
import { decideAnnouncement } from '../../disclosure/announcement';
import { openingOf } from '../governance-state';
import { parseRequest, validateTerms } from './registry';

const like = (example, parameters = {}, baseDate = '2024-01-31') =>
  validateDefinition({ ...example, baseDate, parameters: { ...example.parameters, ...parameters } }).definition;
/** Its June dates are 17 May, and 12, 14 and 21 June. March's effective date is the 15th, and September's reference date 16 August. */
const equity = like(IIBBLP);
/** Its March dates are the 15th, 21st, 22nd and Sunday the 31st. */
const bonds = like(BSCB, {
  maturities: [
    { year: 2026, ticker: 'Y26' },
    { year: 2034, ticker: 'Y34', baseDate: '2024-06-30' },
  ],
});
const move = (date, to, keyDate?) => ({ kind: 'postpone', date, to, keyDate });

async function propose(definition, request, { decisions = [], ...more } = {}) {
  const rules = { definition, decisions };
  const governance = { index: definition.id, rules, definition, proposals: [], ...more };
  const context = { governance, resolved: new ResolvedRules(rules, NO_FACTS) };
  const terms = await parseRequest({ ...request, reason: 'A holiday' }, context, 'owner');
  await validateTerms(terms, context);
  return terms;
}

it.each([
  ['2024-05-17', '2024-04-30', { keyDate: 'reference' }],
  ['2024-05-17', '2024-06-12', { keyDate: 'reference' }],
  ['2024-06-12', '2024-06-14', { keyDate: 'announcement' }],
  ['2024-06-14', '2024-06-13', { keyDate: 'pro-forma' }],
  ['2024-06-21', '2024-06-14', {}],
  ['2024-06-21', '2024-08-15', {}],
])('tells which key date %s is, and moves it to %s', async (date, to, named) => {
  expect(await propose(equity, move(date, to))).toStrictEqual({ kind: 'postpone', date, to, ...named });
});

it.each([
  [equity, move('2024-06-20', '2024-06-25'), 'no update has 2024-06-20 as a key date'],
  [equity, move('2024-06-21', '2024-06-25', 'reference'), 'no update has 2024-06-21 as its reference date'],
  [equity, move('2024-06-21', '2024-06-21'), 'the effective date is 2024-06-21 already'],
  [equity, move('2024-06-21', '2024-06-22'), '2024-06-22 is not an index day'],
  [equity, move('2024-06-21', '2024-06-13'), 'must be on or after the pro-forma date, 2024-06-14; move that one first'],
  [equity, move('2024-05-17', '2024-06-13'), 'must be on or before the announcement date, 2024-06-12'],
  [equity, move('2024-05-17', '2024-06-21'), 'must be before the effective date, 2024-06-21'],
  [equity, move('2024-06-12', '2024-05-16'), 'must be on or after the reference date, 2024-05-17'],
  [equity, move('2024-05-17', '2024-03-15'), 'must be after the previous effective date, 2024-03-15'],
  [equity, move('2024-06-21', '2024-08-16'), 'before the next reference date, 2024-08-16'],
  [equity, move('2024-02-16', '2024-01-31'), 'must be after the base date'],
  [like(IIBBLP, {}, '2024-05-31'), move('2024-06-21', '2024-06-25'), 'its reference date is not after the base date'],
  [
    like(IIBBLP, { rebalanceMonths: [6], maintenanceMonths: [] }),
    move('2024-06-21', '2025-04-01'),
    'within 11 calendar months',
  ],
  [like(NXQR40), move('2024-06-21', '2024-06-25'), 'rebalances daily'],
  [bonds, move('2024-01-31', '2024-02-01'), 'its reference date is not after the base date'],
  [bonds, move('2024-03-22', '2024-03-31'), 'must be a business day, and 2024-03-31 is not'],
  [bonds, move('2024-06-30', '2024-06-28'), 'Y34 starts with this update'],
])('refuses a move that the index cannot follow: %#', async (definition, request, message) => {
  await expect(propose(definition, request)).rejects.toThrow(message);
});

it("keeps a bond family's reference date in its month", async () => {
  const decisions = [move('2024-02-29', '2024-02-26')];
  await expect(propose(bonds, move('2024-03-15', '2024-02-28'), { decisions })).rejects.toThrow(
    'must stay in the month that ends on 2024-03-31',
  );
});

it('asks which key date is meant when two share a day, and knows a date by where it has been moved to', async () => {
  const decisions = [move('2024-06-12', '2024-06-14', 'announcement')];
  await expect(propose(equity, move('2024-06-14', '2024-06-17'), { decisions })).rejects.toThrow(
    'is the announcement and pro-forma date; say which',
  );
  await expect(propose(equity, move('2024-06-12', '2024-06-11'), { decisions })).rejects.toThrow('no update has');
  expect(await propose(equity, move('2024-06-14', '2024-06-17', 'pro-forma'), { decisions })).toMatchObject({
    keyDate: 'pro-forma',
  });
});

it("lets a monthly update move back to the next one's reference date, where the table has it", async () => {
  const monthly = like(IIBBLP, { rebalanceMonths: [6, 7], maintenanceMonths: [] });
  const decisions = [move('2024-06-21', '2024-06-19')];
  expect(await propose(monthly, move('2024-06-19', '2024-06-21'), { decisions })).toMatchObject({ to: '2024-06-21' });
  await expect(propose(monthly, move('2024-06-19', '2024-06-24'), { decisions })).rejects.toThrow(
    'next reference date',
  );
});

it('moves a live update on to a published day only if its weights are approved', async () => {
  const given = (status) => ({
    decisions: [{ kind: 'launch', date: '2024-05-01' }],
    lastPublished: '2024-06-18',
    proposals: [{ status, terms: { kind: 'rebalance', reference: '2024-05-17' } }],
  });
  const request = move('2024-06-21', '2024-06-17');
  for (const status of ['open', 'rejected'])
    await expect(propose(equity, request, given(status))).rejects.toThrow('only once the committee has approved');
  expect(await propose(equity, request, given('approved'))).toMatchObject({ to: '2024-06-17' });
});

it('is due for a vote by the new day, if that is the earlier', () => {
  const content = { terms: move('2024-06-21', '2024-06-17'), impact: { levels: [], weights: [] } };
  expect(openingOf({ index: 'X', definition: equity, proposals: [] }, content, 0).dueBy).toBe('2024-06-17');
});

describe('its announcement', () => {
  const rebalance = { kind: 'rebalance', reference: '2024-05-17', date: '2024-06-21' };
  /** Only the first decision has been announced. */
  function supersededByLast(...decided) {
    const proposals = decided.map((terms, at) => ({
      ...{ id: `X-${at}`, index: 'X', status: 'approved', terms, closed: { position: at + 1 } },
      announcement: at === 0 ? 'X-A1' : undefined,
    }));
    return decideAnnouncement(proposals.at(-1), { proposals, earlier: [] }, [], undefined).supersedes;
  }

  it.each([
    [[rebalance, move('2024-06-21', '2024-06-19')], ['X-A1']],
    [[rebalance, move('2024-05-17', '2024-05-20', 'reference')], ['X-A1']],
    [[rebalance, move('2024-06-21', '2024-06-19'), move('2024-06-19', '2024-06-20')], ['X-A1']],
    [[rebalance, move('2024-06-21', '2024-06-20', 'pro-forma')], []],
    [[move('2024-06-12', '2024-06-14', 'announcement'), move('2024-06-14', '2024-06-13', 'announcement')], ['X-A1']],
    [[move('2024-06-12', '2024-06-14', 'announcement'), move('2024-06-14', '2024-06-17', 'pro-forma')], []],
  ])('supersedes what it makes untrue: %#', (decided, superseded) => {
    expect(supersededByLast(...decided)).toEqual(superseded);
  });
});
