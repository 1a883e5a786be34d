import { toDay } from '@plumbline/calendar';
import { digestOf } from '@plumbline/indexes';
import { Disclosed } from './disclosed';

const decision = (proposal, terms) => ({ proposal, position: 1, ...terms });
const LAUNCH = decision('L', { kind: 'launch', date: '2024-01-02' });
const CEASE = decision('C', { kind: 'cease', date: '2024-06-20' });
const MOVE = decision('M', { kind: 'postpone', date: '2024-06-21', to: '2024-06-26' });
const UPDATE = {
  ticker: 'T',
  reference: '2024-05-17',
  date: '2024-06-21',
  status: 'pro-forma',
  targets: [{ id: 'X', weight: '1' }],
};
const approval = (id, update) => ({
  id,
  terms: { kind: 'rebalance', reference: update.reference, digest: digestOf([update], update.reference) },
});
const PROPOSALS = [
  ...[LAUNCH, CEASE, MOVE].map((terms) => ({ id: terms.proposal, terms })),
  approval('R', UPDATE),
  approval('OLD', { ...UPDATE, targets: [{ id: 'Y', weight: '1' }] }),
];

const rulesOf = (decisions, rebalanceApproval = 'each') => ({
  definition: { governance: { rebalanceApproval } },
  decisions,
});
/** Announced at positions 10, 20 and so on. */
const announced = (...ids) =>
  Disclosed.of(
    PROPOSALS,
    ids.map((proposal, at) => ({ proposal, position: 10 * (at + 1) })),
    100,
  );
const shown = (disclosed, date, ...decisions) =>
  disclosed.rulesOn(toDay(date), rulesOf(decisions)).decisions.map(({ proposal }) => proposal);

it('keeps a decision back until it is announced or its day has closed', () => {
  expect(shown(announced(), '2024-06-19', LAUNCH, CEASE)).toEqual(['L']);
  expect(shown(announced(), '2024-06-20', LAUNCH, CEASE)).toEqual(['L', 'C']);
  expect(shown(announced('C'), '2024-06-19', CEASE)).toEqual(['C']);
  expect(shown(announced('C').at(9), '2024-06-19', CEASE)).toEqual([]);
});

it('keeps back a decision whose proposal it does not know', () => {
  expect(shown(Disclosed.of([], [], 100), '2024-06-19', CEASE)).toEqual([]);
});

it('shows a decision that was consulted on', () => {
  const disclosed = Disclosed.of([{ id: 'C', terms: CEASE, consultationCloses: '2024-06-01T00:00:00Z' }], [], 100);
  expect(shown(disclosed, '2024-06-19', CEASE)).toEqual(['C']);
});

it('shows a date that is brought forward from its new day', () => {
  const forward = { ...MOVE, to: '2024-06-18' };
  expect([shown(announced(), '2024-06-17', forward), shown(announced(), '2024-06-18', forward)]).toEqual([[], ['M']]);
});

it('counts from the first announcement, when a second supersedes it', () => {
  expect(announced('M', 'C', 'C').firstOf(['C', 'L'])).toBe(20);
});

describe('a pro-forma', () => {
  const isShown = (disclosed, date, rules, update = UPDATE) =>
    disclosed.awaitedFor(toDay(date), rules, update, [update]).length === 0;

  it.each([
    ['is withheld while its approval is unannounced', false, announced(), '2024-06-17', rulesOf([LAUNCH])],
    ['is withheld when other weights were announced', false, announced('OLD'), '2024-06-17', rulesOf([LAUNCH])],
    ['is withheld before it has a proposal', false, Disclosed.of([], [], 100), '2024-06-17', rulesOf([LAUNCH])],
    ['is shown once announced', true, announced('R'), '2024-06-17', rulesOf([LAUNCH])],
    ['is shown on its effective date', true, announced(), '2024-06-21', rulesOf([LAUNCH])],
    ['is shown under standing approval', true, announced(), '2024-06-17', rulesOf([LAUNCH], 'standing')],
    ['is shown in a back-test', true, announced(), '2024-06-17', rulesOf([])],
  ])('%s', (_, expected, disclosed, date, rules) => expect(isShown(disclosed, date, rules)).toBe(expected));

  it('is withheld from its old effective date, until the move is announced', () => {
    const [rules, moved] = [rulesOf([LAUNCH, MOVE]), { ...UPDATE, date: '2024-06-26' }];
    expect(isShown(announced('R'), '2024-06-21', rules, moved)).toBe(false);
    expect(isShown(announced('R', 'M'), '2024-06-21', rules, moved)).toBe(true);
  });
});
