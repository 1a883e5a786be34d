import { isoDate, toDay } from '@plumbline/calendar';
import {
  decisionKindOf,
  describeTerms,
  keyDatesIn,
  needsOf,
  ResolvedRules,
  runIndex,
  weightsAt,
} from '@plumbline/engine';
import { daily, define, factsOf } from '../../test/market';

const BASE = '2024-01-31';
const move = (date, to, keyDate?) => ({ kind: 'postpone', date, to, keyDate, proposal: 'X-1', position: 1 }) as const;

function runWith(definition, facts, decisions, ticker = definition.id) {
  const through = (date) => runIndex({ definition, decisions, facts, through: toDay(date) });
  const { days, stop } = through('2024-04-30');
  expect(stop).toBeUndefined();
  const changes = days
    .slice(1)
    .flatMap(({ day, indexChanges }) => indexChanges.map((change) => ({ ...change, date: isoDate(day) })));
  return {
    through,
    decided: changes.filter(({ type }) => type === 'decided'),
    effective: changes.filter(({ type }) => type === 'effective').map(({ date }) => date),
    on: (date) => days.find(({ day }) => day === toDay(date)).levels[0],
    held: (date) => weightsAt({ definition }, through(date).states.at(-1), ticker).map(({ id }) => id),
  };
}

describe('in factor-tilt', () => {
  const index = (rebalanceMonths) =>
    define(
      'factor-tilt',
      {
        ...{ tickers: { price: 'X' }, countries: ['GB'], sizes: ['large'], lookbackMonths: 2, scoreLimit: 3 },
        ...{ transform: 'two-to-the-z', selectTop: 1, maxWeight: 1, sectorBand: 1, withholdingTax: 0 },
        ...{ rebalanceMonths, maintenanceMonths: [] },
      },
      { currency: 'GBP', baseDate: BASE },
    );
  const row = (id, date, shares) => ({
    ...{
      date,
      id,
      company: id,
      sector: 'S',
      country: 'GB',
      size: 'large',
      currency: 'GBP',
      shares,
      float: 1,
      member: true,
    },
  });
  const prices = (from13March) => ({
    '2023-11-30': 100,
    '2023-12-29': 110,
    ...daily(BASE, Array(30).fill(100)),
    ...daily('2024-03-13', Array(35).fill(from13March)),
  });
  // The scores are equal, so the weights follow the shares: B has 1, then 3, then 4, against A's 1.
  const facts = factsOf({
    equities: [
      row('A', '2023-01-02', 1),
      row('B', '2023-01-02', 1),
      row('B', '2024-02-05', 3),
      row('B', '2024-02-20', 4),
    ],
    series: { A: prices(200), B: prices(100) },
  });
  // The March update's dates are 16 February, and 6, 8 and 15 March.
  const march = (...decisions) => runWith(index([3]), facts, decisions);

  it.each([
    ['2024-02-02', 0.5],
    ['2024-02-21', 0.8],
    ['2024-03-04', 0.8],
  ])('selects on a reference date that is moved to %s, and only then', (to, weight) => {
    const { decided, effective } = march(move('2024-02-16', to, 'reference'));
    expect(decided).toMatchObject([
      { date: to, targets: [{ id: 'A' }, { id: 'B', weight: expect.closeTo(weight, 12) }] },
    ]);
    expect(effective).toEqual(['2024-03-15']);
  });

  it('follows a reference date into an earlier month, and loads its window of returns', () => {
    const [definition, decisions] = [index([4]), [move('2024-03-15', '2024-02-02', 'reference')]];
    const { decided, effective, through } = runWith(definition, facts, decisions);
    expect([decided.map(({ date }) => date), effective]).toEqual([['2024-02-02'], ['2024-04-19']]);
    const from = (rules) =>
      isoDate(needsOf(new ResolvedRules(rules, facts), through('2024-02-01').states.at(-1), toDay('2024-02-02')).from);
    expect([from({ definition }), from({ definition, decisions })]).toEqual(['2024-02-01', '2023-11-30']);
  });

  it('takes effect on an earlier day', () => {
    // A doubles on 13 March. It weighs a half before the update, and a quarter after it.
    const early = march(move('2024-03-15', '2024-03-11'));
    expect([march().on('2024-03-13').level, early.on('2024-03-13').level]).toEqual(['150.0000', '125.0000']);
    expect([early.effective, early.on('2024-03-15').flags]).toEqual([['2024-03-11'], ['brought forward']]);
  });

  it('is as scheduled once a date is moved back', () => {
    const { decided } = march(
      move('2024-02-16', '2024-02-02', 'reference'),
      move('2024-02-02', '2024-02-16', 'reference'),
    );
    expect(decided).toEqual(march().decided);
  });

  it('lists moved announcement and pro-forma dates, and changes no day by them', () => {
    const decisions = [move('2024-03-08', '2024-03-12', 'pro-forma'), move('2024-03-06', '2024-03-08', 'announcement')];
    const { context } = new ResolvedRules({ definition: index([3]), decisions }, facts).on(toDay(BASE));
    expect(keyDatesIn(context, 2024)).toMatchObject([
      { announcement: toDay('2024-03-08'), proForma: toDay('2024-03-12') },
    ]);
    expect(march(...decisions).through('2024-04-30')).toEqual(march().through('2024-04-30'));
  });
});

describe('in target-maturity', () => {
  const family = define(
    'target-maturity',
    {
      ...{
        maturities: [{ year: 2026, ticker: 'Y26' }],
        countries: ['US'],
        minRating: 'BBB-',
        minFace: 500,
        minFaceToStay: 400,
      },
      ...{
        excludedFeatures: [],
        parCallMonths: 13,
        issuerLimit: 1,
        reconstitutionMonths: [6],
        exclusionRebalances: 3,
        billRate: 'BILL',
      },
    },
    { baseDate: BASE },
  );
  const bond = (id, date) => ({
    ...{ date, id, issuer: id, country: 'US', currency: 'USD', coupon: 3.6, frequency: 2, day_count: '30/360' },
    ...{ accrual_start: '2020-07-01', maturity: '2026-07-01', face: 1000, sp: 'A' },
  });
  const constant = (value) => daily('2024-01-01', Array(90).fill(value));
  const facts = factsOf({
    bonds: [bond('A', '2023-01-02'), bond('B', '2024-02-12'), bond('C', '2024-02-19')],
    series: { BILL: constant(0), A: constant(100), B: constant(100), C: constant(100) },
  });
  const february = (...decisions) => runWith(family, facts, decisions, 'Y26');

  it.each([
    ['2024-02-09', ['A']],
    ['2024-02-20', ['A', 'B', 'C']],
  ])('reviews on a reference date that is moved to %s, and as scheduled the month after', (to, ids) => {
    const { decided, held } = february(move('2024-02-15', to, 'reference'));
    expect([decided.map(({ date }) => date), held('2024-02-29')]).toEqual([[to, '2024-03-15', '2024-04-15'], ids]);
  });

  it('takes effect before the month end, and not again on it', () => {
    const { effective, held } = february(move('2024-02-29', '2024-02-26'));
    expect(effective).toEqual(['2024-02-26', '2024-03-31', '2024-04-30']);
    expect([held('2024-02-23'), held('2024-02-26')]).toEqual([['A'], ['A', 'B']]);
  });
});

it('reaches back to the earlier of its two days, unless it moves an announcement', () => {
  const first = (terms) => decisionKindOf(terms).firstAffectedDay(terms, factsOf({}));
  expect([
    first(move('2024-03-15', '2024-03-11')),
    first(move('2024-02-16', '2024-02-21', 'reference')),
    first(move('2024-03-08', '2024-03-07', 'pro-forma')),
    first(move('2024-03-06', '2024-03-05', 'announcement')),
  ]).toEqual([toDay('2024-03-11'), toDay('2024-02-16'), toDay('2024-03-07'), Infinity]);
});

it('keeps the released sentence and flag of a decision that names no key date', () => {
  const terms = { kind: 'postpone', date: '2024-03-15', to: '2024-03-19' } as const;
  expect([describeTerms(terms), decisionKindOf(terms).flag(terms)]).toEqual([
    'to move the update of 2024-03-15 to 2024-03-19',
    { name: 'postponed' },
  ]);
});
