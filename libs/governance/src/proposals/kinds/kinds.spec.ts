import { readFileSync } from 'node:fs';
import { toDay } from '@plumbline/calendar';
import { ResolvedRules, type Terms } from '@plumbline/engine';
import type { RefusalKind } from '@plumbline/refusal';
import { define, factsOf, rulesOf } from '../../../../engine/test/market';
import { refusal } from '../../../../event-log/test/given';
import { impactWith } from '../../../test/proposals';
import type { ProposalTerms } from '../../events';
import { withNamedTicker } from '../proposal-request';
import type { ValidationContext } from './proposal-kind';
import { parseRequest, PROPOSAL_KINDS, proposalKindOf, requireWorkable, supersedes, validateTerms } from './registry';

const MONDAY = '2024-09-16';
const PUBLISHED_TO = '2024-09-17';
const SATURDAY = '2024-09-14';

const LONDON = { currency: 'GBP', calendar: 'XLON', baseDate: '2024-09-12' };
const tracker = (id, parent, changes = {}, rate = 0) =>
  define('decrement', { parent, rate, daysInYear: 360 }, { id, ...LONDON, ...changes });
function example(name, changes, parameterChanges = {}) {
  const { methodology, parameters, ...rest } = JSON.parse(readFileSync(`docs/examples/${name}.json`, 'utf8'));
  return define(methodology, { ...parameters, ...parameterChanges }, { ...rest, ...changes });
}
const bondFamily = (...maturities) => example('BSCB', { id: 'BONDS', baseDate: '2024-04-30' }, { maturities });
const [B26, B27] = [26, 27].map((year) => ({ year: 2000 + year, ticker: `B${year}` }));

const DEFINITIONS = {
  P: tracker('P', 'A'),
  OLD: tracker('OLD', 'A', { revision: 1 }),
  CHILD: tracker('CHILD', 'P'),
  AVERAGE: define('price-weighted', { members: ['A', 'B'] }, { id: 'AVERAGE', ...LONDON }),
  RISK: example('NXQR40', { id: 'RISK', ...LONDON }, { component: 'A' }),
  // It has an update on 20 September, and the next one is fixed on 15 November.
  STOCKS: example('IIBBLP', { id: 'STOCKS', baseDate: '2024-01-31' }, { tickers: { price: 'STOCKS', total: 'TR' } }),
  BONDS: bondFamily(B26, B27),
};
const FACTS = factsOf({
  equities: ['A', 'B'].map((id) => ({
    ...{ date: '2023-01-02', id, company: id, sector: 'S', country: 'GB', size: 'large' },
    ...{ currency: 'GBP', shares: 1, float: 1, member: true },
  })),
  bonds: [
    {
      ...{ date: '2024-01-02', id: 'BOND', issuer: 'I', country: 'US', currency: 'USD', coupon: 5, frequency: 2 },
      ...{ day_count: '30/360', accrual_start: '2020-01-15', maturity: '2026-01-15', face: 1e9, sp: 'A' },
    },
  ],
});

function contextOf(index, decided: Terms[] = []): ValidationContext {
  const definition = DEFINITIONS[index];
  const rules = rulesOf(definition, ...decided);
  return {
    governance: { index, knownAt: 200, rules, definition, lastPublished: PUBLISHED_TO, proposals: [] },
    resolved: new ResolvedRules(rules, FACTS),
    definitionsAndCalendars: async () => ({ definitions: Object.values(DEFINITIONS), calendars: [] }),
  };
}

/** What the platform does with a request before it runs the engine. */
async function termsOf({ index, decided = undefined, ...request }) {
  const context = contextOf(index, decided);
  const terms = await parseRequest({ reason: 'For the test', ...request } as never, context, 'proposer');
  await validateTerms(terms, context);
  return terms;
}

const ids = (...names) => names.map((id) => ({ id }));
const weighing = (byId) => Object.entries(byId).map(([id, weight]) => ({ id, weight }));
const split = { date: MONDAY, id: 'A', type: 'split', ratio: '2' };
const redemption = { date: MONDAY, id: 'BOND', type: 'redemption', price: '101' };
const amended = tracker('P', 'A', {}, 0.01);

interface KindCases {
  /** Absent for a kind that only the platform opens. */
  readonly request?: { readonly index: string; readonly date: string; readonly [field: string]: unknown };
  /** What the request becomes. */
  readonly terms: object;
  /** Changes to the request that it still passes with, and what they change in the terms. */
  readonly accepted?: [object, object][];
  /** Changes to the request, and the refusal of each. It is `invalid` unless it says otherwise. */
  readonly refused?: [object, string, RefusalKind?][];
  /** Changes that turn the terms into an earlier decision's, which they do or do not supersede. */
  readonly supersedes: object[];
  readonly leaves: object[];
}

const SAME = {};
const ANOTHER_DAY = { date: '2024-09-13' };

const CASES: Record<(typeof PROPOSAL_KINDS)[number], KindCases> = {
  launch: {
    request: { index: 'P', date: MONDAY },
    terms: { date: MONDAY },
    refused: [
      [{ decided: [{ kind: 'launch', date: '2024-09-13' }] }, 'P is already launched, from 2024-09-13', 'conflict'],
    ],
    supersedes: [SAME],
    leaves: [ANOTHER_DAY],
  },
  estimate: {
    request: { index: 'P', date: MONDAY, series: 'A', value: '110' },
    terms: { date: MONDAY, series: 'A', value: '110' },
    accepted: [[{ date: '2024-09-12' }, { date: '2024-09-12' }]],
    refused: [
      [{ date: '2024-09-11' }, 'before the base date of P'],
      [{ series: 'B' }, 'P reads no series called "B"'],
      [{ value: '0' }, 'not a decimal number above zero'],
      [{ value: 'high' }, '"high" is not a decimal number'],
      [{ to: '2024-09-18' }, 'takes no to'],
      [{ series: undefined, value: undefined }, 'needs series and value'],
      [{ decided: [{ kind: 'cease', date: '2024-09-13' }] }, 'P ceases on 2024-09-13'],
    ],
    supersedes: [{ value: '109' }, { kind: 'disregard' }],
    leaves: [ANOTHER_DAY, { series: 'B' }],
  },
  disregard: {
    request: { index: 'P', date: MONDAY, series: 'A' },
    terms: { date: MONDAY, series: 'A' },
    refused: [
      [{ series: 'B' }, 'P reads no series called "B"'],
      [{ value: '1' }, 'takes no value'],
    ],
    supersedes: [SAME, { kind: 'estimate', value: '110' }],
    leaves: [ANOTHER_DAY, { series: 'B' }],
  },
  level: {
    request: { index: 'P', date: MONDAY, value: '200' },
    terms: { date: MONDAY, value: '200', ticker: 'P' },
    accepted: [
      [{ index: 'STOCKS' }, { ticker: 'STOCKS' }],
      [{ index: 'STOCKS', ticker: 'TR' }, { ticker: 'TR' }],
      [{ index: 'BONDS', ticker: 'B27' }, { ticker: 'B27' }],
    ],
    refused: [
      [{ date: SATURDAY }, 'not an index day'],
      [{ value: undefined }, 'needs value'],
      [{ value: '-1' }, 'not a decimal number above zero'],
      [{ ticker: 'Q' }, '"Q" is no ticker of P'],
      [{ index: 'BONDS' }, 'name one of the tickers of BONDS: B26 or B27'],
    ],
    supersedes: [{ value: '199' }],
    leaves: [ANOTHER_DAY, { ticker: 'TR' }],
  },
  exclude: {
    request: { index: 'STOCKS', date: MONDAY, targets: ids('A') },
    terms: { date: MONDAY, targets: ids('A'), ticker: 'STOCKS' },
    accepted: [
      [
        { index: 'BONDS', targets: ids('BOND') },
        { targets: ids('BOND'), ticker: 'BONDS' },
      ],
    ],
    refused: [
      [{ index: 'P' }, 'takes no proposal of the kind exclude'],
      [{ index: 'RISK' }, 'takes no proposal of the kind exclude'],
      [{ date: SATURDAY }, 'not an index day'],
      [{ targets: [] }, 'name each security once, and at least one'],
      [{ targets: ids('A', 'A') }, 'name each security once'],
      [{ targets: ids('Z') }, '"Z" is an unknown security'],
    ],
    supersedes: [],
    leaves: [SAME],
  },
  include: {
    request: { index: 'STOCKS', date: MONDAY, targets: weighing({ B: 0.1 }) },
    terms: { date: MONDAY, targets: weighing({ B: 0.1 }), ticker: 'STOCKS' },
    accepted: [
      [
        { index: 'AVERAGE', targets: ids('Z') },
        { targets: ids('Z'), ticker: 'AVERAGE' },
      ],
    ],
    refused: [
      [{ index: 'AVERAGE' }, 'each member has one share, so it takes no weight'],
      [{ targets: weighing({ A: 0.5, B: 0.5 }) }, 'must weigh less than 1 together'],
      [{ targets: weighing({ B: -0.1 }) }, 'a weight cannot be negative'],
      [{ index: 'BONDS', targets: ids('BOND') }, 'name one of the tickers of BONDS'],
    ],
    supersedes: [],
    leaves: [SAME],
  },
  weights: {
    request: { index: 'STOCKS', date: MONDAY, targets: weighing({ A: 0.25, B: 0.75 }) },
    terms: { date: MONDAY, targets: weighing({ A: 0.25, B: 0.75 }), ticker: 'STOCKS' },
    accepted: [weighing({ A: 1.5 }), weighing({ A: 1.5, CASH: -0.5 })].map((targets) => [
      { index: 'RISK', targets },
      { targets, ticker: 'RISK' },
    ]),
    refused: [
      [{ index: 'AVERAGE' }, 'takes no proposal of the kind weights'],
      [{ targets: [{ id: 'A', weight: 1 }, { id: 'B' }] }, 'each security needs its weight'],
      [{ targets: weighing({ A: 0.25, B: 0.5 }) }, 'the weights sum to 0.75, and must sum to 1'],
      [{ targets: weighing({ A: -0.25, B: 1.25 }) }, 'a weight cannot be negative'],
      [{ index: 'RISK' }, 'give A a weight from 0 to 10; CASH is the rest'],
      [{ index: 'RISK', targets: weighing({ A: 10.5 }) }, 'a weight from 0 to 10'],
      [{ index: 'RISK', targets: weighing({ A: 0.5, CASH: 0.25 }) }, 'the weights sum to 0.75'],
    ],
    supersedes: [{ targets: weighing({ A: 1 }) }],
    leaves: [ANOTHER_DAY, { ticker: 'TR' }, { kind: 'include' }],
  },
  'event-treatment': {
    request: { index: 'AVERAGE', date: MONDAY, id: 'A', events: [split] },
    terms: { date: MONDAY, id: 'A', events: [split] },
    refused: [
      [{ index: 'OLD' }, 'OLD holds no securities'],
      [{ id: 'Z' }, '"Z" is no security of AVERAGE'],
      [{ id: 'B' }, 'the split of A on 2024-09-16 is no treatment of B on 2024-09-16'],
      [ANOTHER_DAY, 'is no treatment of A on 2024-09-13'],
      [{ events: [{ ...redemption, id: 'A' }] }, 'the redemption of A on 2024-09-16 is no treatment'],
      [
        { index: 'BONDS', id: 'BOND', events: [{ ...split, id: 'BOND' }] },
        'the split of BOND on 2024-09-16 is no treatment',
      ],
      [{ events: [{ ...split, ratio: '0' }] }, '"0" is not a number above zero'],
    ],
    supersedes: [{ events: [] }],
    leaves: [ANOTHER_DAY, { id: 'B' }],
  },
  postpone: {
    request: { index: 'STOCKS', date: '2024-09-20', to: '2024-09-25' },
    terms: { date: '2024-09-20', to: '2024-09-25' },
    accepted: [[{ to: '2024-11-14' }, { to: '2024-11-14' }]],
    refused: [
      [{ index: 'P', date: '2024-09-18', to: '2024-09-19' }, 'rebalances daily'],
      [{ date: '2024-09-19' }, 'no update has 2024-09-19 as a key date'],
      [{ to: '2024-09-20' }, 'the effective date is 2024-09-20 already'],
      [{ to: '2024-09-21' }, '2024-09-21 is not an index day'],
      [{ to: '2024-11-15' }, 'before the next reference date, 2024-11-15'],
    ],
    supersedes: [{ kind: 'rebalance' }, { date: '2024-09-18', to: '2024-09-20' }],
    leaves: [
      { kind: 'rebalance', date: '2024-06-21' },
      { date: '2024-06-21', to: '2024-06-25' },
    ],
  },
  delay: {
    request: { index: 'P', date: '2024-09-18', until: '2024-09-20' },
    terms: { date: '2024-09-18', until: '2024-09-20', owner: 'proposer' },
    accepted: [[{ until: '2024-09-20T10:00:00+01:00' }, { until: '2024-09-20T10:00:00+01:00' }]],
    refused: [
      [{ date: PUBLISHED_TO }, 'P is already published to 2024-09-17'],
      [{ until: '2024-09-20T10:00:00' }, 'until must be a date, or an instant with its zone'],
    ],
    supersedes: [{ until: '2024-09-30' }],
    leaves: [ANOTHER_DAY],
  },
  methodology: {
    request: { index: 'P', date: PUBLISHED_TO, definition: amended },
    terms: { date: PUBLISHED_TO, definition: amended, isMaterial: false },
    accepted: [[{ material: true }, { isMaterial: true }]],
    refused: [
      [{ definition: tracker('P', 'A', { baseValue: 5 }) }, 'baseValue must stay 100'],
      [{ definition: tracker('P', 'A', { currency: 'USD' }) }, 'currency must stay GBP'],
      [{ definition: tracker('P', 'CHILD') }, 'cycle of parents'],
      [{ definition: tracker('P', 'A') }, 'is the same as the present one'],
      [{ definition: { ...amended, colour: 'red' } }, 'colour is not a known key'],
      [{ index: 'BONDS', definition: bondFamily(B26) }, 'must keep the ticker B27'],
      [{ index: 'BONDS', definition: bondFamily(B26, { ...B27, year: 2028 }) }, 'parameters.maturities.1'],
      [
        { decided: [{ kind: 'methodology', date: '2024-09-18', definition: tracker('P', 'B'), isMaterial: false }] },
        'a version of P already takes over from 2024-09-18',
        'conflict',
      ],
    ],
    supersedes: [SAME],
    leaves: [ANOTHER_DAY],
  },
  cease: {
    request: { index: 'P', date: PUBLISHED_TO },
    terms: { date: PUBLISHED_TO },
    accepted: [[{ date: '2024-12-31', decided: [{ kind: 'cease', date: '2024-09-30' }] }, { date: '2024-12-31' }]],
    refused: [[{ date: '2024-09-13' }, 'users need notice']],
    supersedes: [SAME, ANOTHER_DAY],
    leaves: [{ kind: 'launch' }],
  },
  rebalance: {
    terms: { date: '2024-09-20', reference: '2024-08-16', digest: 'new' },
    supersedes: [{ digest: 'old' }],
    leaves: [ANOTHER_DAY, { kind: 'postpone', to: '2024-09-25' }],
  },
  restatement: { terms: { date: MONDAY, causes: [7] }, supersedes: [], leaves: [SAME] },
};

it('has cases for every kind, and for no other', () => {
  expect(Object.keys(CASES).sort()).toEqual([...PROPOSAL_KINDS].sort());
  expect(PROPOSAL_KINDS.filter((kind) => !CASES[kind].request)).toEqual(['rebalance', 'restatement']);
});

describe.each(Object.entries(CASES))('%s', (kind, { request, accepted = [], refused = [], ...cases }) => {
  const terms = { kind, ...cases.terms } as ProposalTerms;

  if (request) {
    it('turns a request into terms', async () => {
      for (const [change, effect] of [[SAME, SAME], ...accepted])
        expect(await termsOf({ kind, ...request, ...change })).toEqual({ ...terms, ...effect });
    });

    it.each(refused.map(([change, message, as = 'invalid']) => [message, change, as] as const))(
      'is refused: %s',
      (message, change, as) => expect(termsOf({ kind, ...request, ...change })).rejects.toEqual(refusal(as, message)),
    );
  }

  it('supersedes only the decisions that it makes untrue', () => {
    const earlier = [...cases.supersedes, ...cases.leaves];
    expect(earlier.filter((change) => supersedes(terms, { ...terms, ...change }))).toEqual(cases.supersedes);
  });

  if (terms.kind === 'restatement') return;

  it('is not workable if the index would stop', () => {
    expect(() => requireWorkable(terms, impactWith({ stop: 'no price of A' }))).toThrow(
      refusal('invalid', 'with this decision the index would stop: no price of A'),
    );
  });

  const mustChangeSomething = kind === 'exclude' || kind === 'include';
  it(`is ${mustChangeSomething ? 'not ' : ''}workable if its day is calculated and nothing changes`, () => {
    const check = () => requireWorkable(terms, impactWith({ through: terms.date, weightsOn: terms.date }));
    if (mustChangeSomething) expect(check).toThrow(refusal('invalid', 'this would change nothing'));
    else expect(check).not.toThrow();
  });

  it('is workable if it changes a weight, or if its day has no prices yet', () => {
    const weights = [{ ticker: 'P', id: 'A', before: '0.5', after: '0' }];
    for (const impact of [
      { through: terms.date, weightsOn: terms.date, weights },
      { through: '2024-09-13', weightsOn: '2024-09-13' },
    ])
      expect(() => requireWorkable(terms, impactWith(impact))).not.toThrow();
  });
});

it('takes the ticker by which an index was named, for the kinds that have one', () => {
  const request = { kind: 'level', date: MONDAY, value: '1', reason: 'Why' } as const;
  expect(withNamedTicker(request, 'B26', 'BONDS').ticker).toBe('B26');
  expect(withNamedTicker({ ...request, ticker: 'B27' }, 'B26', 'BONDS').ticker).toBe('B27');
  expect(withNamedTicker(request, 'BONDS', 'BONDS').ticker).toBeUndefined();
  expect(withNamedTicker({ ...request, kind: 'cease' }, 'B26', 'BONDS').ticker).toBeUndefined();
});

describe('an announcement', () => {
  const sentencesOf = (terms: Terms, rebalances = []) =>
    proposalKindOf(terms).announce(terms, {
      today: toDay('2024-09-18'),
      rulesBefore: rulesOf(DEFINITIONS.P),
      rebalancesOn: async () => rebalances,
    });

  it.each([
    ['2024-12-17', 'This gives 90 days of notice.'],
    ['2024-09-18', 'That date has come, so this gives no advance notice.'],
  ])('of a cessation on %s says what notice it gives', async (date, sentence) => {
    expect(await sentencesOf({ kind: 'cease', date })).toEqual([sentence]);
  });

  it('of a new version lists its changes', async () => {
    expect(await sentencesOf({ kind: 'methodology', date: MONDAY, definition: amended, isMaterial: false })).toEqual([
      'The changes are: parameters.rate: 0 → 0.01.',
    ]);
  });

  it('of a rebalance lists what joins and leaves', async () => {
    const terms = { kind: 'rebalance', date: '2024-09-20', reference: '2024-08-16', digest: 'd' } as const;
    expect(await sentencesOf(terms, [{ ticker: 'P', date: terms.date, additions: ['A', 'B'], deletions: [] }])).toEqual(
      ['P adds A and B, and deletes nothing.'],
    );
  });
});
