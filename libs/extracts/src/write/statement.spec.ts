import { readFileSync } from 'node:fs';
import { toDay } from '@plumbline/calendar';
import { METHODOLOGY_NAMES, methodologyOf } from '@plumbline/methodologies';
import { define, rulesOf } from '../../../engine/test/market';
import { statementOf } from './statement';

const tracker = (changes = {}, rate = 0) => define('decrement', { parent: 'A', rate, daysInYear: 360 }, changes);
const textOf = (rules, date = '2024-06-03') =>
  Object.fromEntries(statementOf(rules, toDay(date)).sections.map(({ heading, text }) => [heading, text]));

it('takes every figure from the definition', () => {
  const governance = {
    quorum: 3,
    moveTolerance: 0.07,
    consultationDays: 45,
    restatement: { thresholdBp: 12, windowDays: 1 },
  };
  expect(textOf(rulesOf(tracker({ governance, carryForwardDays: 4 })))).toMatchObject({
    'What it measures': expect.stringContaining(
      'in USD on the calendar WEEKDAYS, starts at 100 on 2024-01-08, and is published to 4 decimal places',
    ),
    'Input data': expect.stringContaining('by more than 7%'),
    Discretion: expect.stringContaining('the votes of 3 members'),
    'Stress and missing data': expect.stringContaining('at most 4 index days'),
    'Errors and re-determination': expect.stringContaining('12 basis points or more that is found within 1 index day.'),
    'Changes and cessation': expect.stringContaining('consulted on for 45 days'),
  });
});

it('gives the launch and the cessation, once they are decided', () => {
  const whole = (...decided) => Object.values(textOf(rulesOf(tracker(), ...decided))).join(' ');
  expect(whole()).toMatch(/has not been launched.*No cessation has been decided/);
  expect(whole({ kind: 'launch', date: '2024-02-01' }, { kind: 'cease', date: '2024-12-31' })).toMatch(
    /live from 2024-02-01.*last level is that of 2024-12-31/,
  );
});

it('describes the version that determines its day', () => {
  const rules = rulesOf(tracker(), {
    kind: 'methodology',
    date: '2024-06-03',
    definition: tracker({}, 0.05),
    isMaterial: false,
  });
  expect(['2024-06-03', '2024-06-04'].map((date) => statementOf(rules, toDay(date)))).toMatchObject([
    { version: 1, parameters: expect.arrayContaining([{ name: 'rate', value: '0' }]) },
    { version: 2, parameters: expect.arrayContaining([{ name: 'rate', value: '0.05' }]) },
  ]);
});

it('says how rebalances are approved', () => {
  const average = (rebalanceApproval) =>
    define('price-weighted', { members: ['A'] }, { governance: { rebalanceApproval } });
  expect([tracker(), average('each'), average('standing')].map((each) => textOf(rulesOf(each)).Discretion)).toEqual(
    ['with no discretion', 'needs its own approval', 'have standing approval'].map((words) =>
      expect.stringContaining(words),
    ),
  );
});

describe.each(METHODOLOGY_NAMES)('the disclosure of %s', (name) => {
  const { definition, disclosure, divisor, constituents } = methodologyOf({ methodology: name });

  it('is its own, and reaches the benchmark statement', () => {
    // Only the tickers and stand-ins need parameters of the right shape, so with them given, any definition will do.
    jest.spyOn(definition, 'tickers').mockReturnValue(['X']);
    jest.spyOn(disclosure, 'standIns').mockReturnValueOnce([]);
    expect(textOf(rulesOf({ ...tracker(), methodology: name }))['What it measures']).toContain(
      `X (X) measures ${disclosure.description}. `,
    );
    expect(disclosure.description).toMatch(/^\p{Ll}.*[^.\s]$/u);
    expect(
      METHODOLOGY_NAMES.filter(
        (methodology) => methodologyOf({ methodology }).disclosure.description === disclosure.description,
      ),
    ).toEqual([name]);
  });

  it('has what its subscriber files are made from', () => {
    const canMake = {
      none: true,
      'single-asset': methodologyOf({ methodology: name }).schedule.rebalancesDaily,
      scheduled: true,
      equity: divisor !== undefined && constituents !== undefined,
      bond: constituents?.recordKinds.includes('bonds'),
    };
    expect(canMake[disclosure.subscriberFiles]).toBe(true);
  });
});

it('names the stand-ins of an index, and the corrections that its revision lacks', () => {
  const { methodology, parameters } = JSON.parse(readFileSync('docs/examples/IIQQQ15.json', 'utf8'));
  const limitations = (own, revision) =>
    textOf(rulesOf(define(methodology, { ...parameters, ...own }, { revision }))).Limitations;
  expect(limitations({}, 1)).toMatch(
    /volatility estimate is a declared stand-in.*factor is a declared stand-in.*revision 1, which lacks 2 corrections/,
  );
  expect(limitations({ volatility: { series: 'V' }, vaf: { series: 'F' } }, 2)).not.toMatch(/stand-in|revision/);
});
