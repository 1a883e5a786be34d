import { isoDate, toDay } from '@plumbline/calendar';
import { daily, define, factsOf, rulesOf } from '../test/market';
import { NO_FACTS } from './facts/fact-sheet';
import { KnownFacts } from './facts/known-facts';
import { PrePublicationChecks } from './pre-publication-checks';
import { contextOf } from './rules/resolved-rules';
import { runIndex } from './run';

const [MONDAY, TUESDAY, WEDNESDAY] = ['2024-01-08', '2024-01-09', '2024-01-10'];
const NOTHING_CLEARED = { confirmed: [], approved: [] };

const average = (governance = {}) => define('price-weighted', { members: ['A', 'B'] }, { governance });

/** The day at which an index that is live from Monday is held, and the keys of its holds. Empty if it is not held. */
function heldAt({
  A,
  B = A.map(() => 100),
  definition = average(),
  launch = MONDAY,
  decided = [],
  approvals = {},
  records = {},
}) {
  const { next, holds, stop } = runIndex({
    ...rulesOf(definition, { kind: 'launch', date: launch }, ...decided),
    facts: factsOf({ series: { A: daily(MONDAY, A), B: daily(MONDAY, B) }, ...records }),
    approvals: { ...NOTHING_CLEARED, ...approvals },
  });
  expect(stop).toBeUndefined();
  return holds.length > 0 ? [isoDate(next), ...holds.map(({ key }) => key)] : [];
}

describe('a move', () => {
  const KEY = 'move: A on 2024-01-09, from 100 to 121';

  it('holds its day if it is over the tolerance, up or down', () => {
    expect(heldAt({ A: [100, 121, 121] })).toEqual([TUESDAY, KEY]);
    expect(heldAt({ A: [100, 79] })).toEqual([TUESDAY, 'move: A on 2024-01-09, from 100 to 79']);
    expect(heldAt({ A: [100, 120, 96] })).toEqual([]);
    expect(heldAt({ A: [100, 121], definition: average({ moveTolerance: 0.25 }) })).toEqual([]);
  });

  it('is cleared by a confirmation of those very figures', () => {
    expect(heldAt({ A: [100, 121], approvals: { confirmed: [KEY] } })).toEqual([]);
    expect(heldAt({ A: [100, 122], approvals: { confirmed: [KEY] } })).toEqual([
      TUESDAY,
      'move: A on 2024-01-09, from 100 to 122',
    ]);
  });

  it("holds no day before the launch, and none that is the committee's own estimate", () => {
    expect(heldAt({ A: [100, 121, 121], launch: WEDNESDAY })).toEqual([]);
    expect(
      heldAt({ A: [100, 100], decided: [{ kind: 'estimate', date: TUESDAY, series: 'A', value: '200' }] }),
    ).toEqual([]);
  });

  it('is measured after a corporate event', () => {
    const records = { 'corporate-events': [{ date: TUESDAY, id: 'A', type: 'split', ratio: 4 }] };
    expect(heldAt({ A: [100, 25], records })).toEqual([]);
    expect(heldAt({ A: [100, 100], records })).toEqual([TUESDAY, 'move: A on 2024-01-09, from 25 to 100']);
  });
});

describe('a missing price', () => {
  const A = [100, undefined];
  const KEY = 'input: 2024-01-09 A for 2024-01-09';
  const disrupted = (kind) => ({ disruptions: [{ date: TUESDAY, series: 'A', kind, reason: 'Declared' }] });

  it('holds the newest day, as it may still come, until an operator confirms', () => {
    expect(heldAt({ A })).toEqual([TUESDAY, KEY]);
    expect(heldAt({ A, approvals: { confirmed: [KEY] } })).toEqual([]);
  });

  it('is carried once later prices are recorded, or if the committee set it aside', () => {
    expect(heldAt({ A: [100, undefined, 100] })).toEqual([]);
    expect(heldAt({ A: [100, 100], decided: [{ kind: 'disregard', date: TUESDAY, series: 'A' }] })).toEqual([]);
  });

  it('is not waited for while trading is halted', () => {
    for (const kind of ['trading', 'exchange']) expect(heldAt({ A, records: disrupted(kind) })).toEqual([]);
    expect(heldAt({ A, records: disrupted('price-failure') })).toEqual([TUESDAY, KEY]);
  });
});

describe('a rebalance', () => {
  it('of a daily index holds each day after the base date, if the definition asks for that', () => {
    const A = [100, 100, 100];
    const tracker = (governance) => define('decrement', { parent: 'A', rate: 0, daysInYear: 360 }, { governance });
    const definition = tracker({ rebalanceApproval: 'each' });
    expect(heldAt({ A, definition: tracker({}) })).toEqual([]);
    expect(heldAt({ A, definition })).toEqual([TUESDAY, 'rebalance: 2024-01-09']);
    expect(heldAt({ A, definition, approvals: { approved: [TUESDAY] } })).toEqual([WEDNESDAY, 'rebalance: 2024-01-10']);
  });

  it('on a schedule holds its effective date, until its reference date is approved or the committee sets the weights', () => {
    const holdsOf = ({ definition = average(), decided = [], approved = [] }) =>
      new PrePublicationChecks(
        contextOf(definition, new KnownFacts(NO_FACTS)),
        rulesOf(definition, ...decided),
        toDay(WEDNESDAY),
        true,
      )
        .holds([{ type: 'effective', ticker: 'X', reference: toDay(MONDAY) }], false, { confirmed: [], approved })
        .map(({ sentence }) => sentence);
    expect(holdsOf({ approved: [WEDNESDAY] })).toEqual(['the committee to approve the rebalance of 2024-01-10']);
    expect(holdsOf({ approved: [MONDAY] })).toEqual([]);
    expect(holdsOf({ definition: average({ rebalanceApproval: 'standing' }) })).toEqual([]);
    expect(holdsOf({ decided: [{ kind: 'weights', date: WEDNESDAY, ticker: 'X', targets: [] }] })).toEqual([]);
  });
});

it('holds every day from the start of a delay, live or not, whatever is confirmed', () => {
  const approvals = { delay: { from: toDay(TUESDAY), until: '2024-02-01', owner: 'ann' }, confirmed: ['delay'] };
  for (const launch of [MONDAY, '2025-01-06'])
    expect(heldAt({ A: [100, 100, 100], launch, approvals })).toEqual([TUESDAY, 'delay']);
});
