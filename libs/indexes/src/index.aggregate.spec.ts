import { toDay } from '@plumbline/calendar';
import { type PublicationHold, type RunDay } from '@plumbline/engine';
import { define, rulesOf } from '../../engine/test/market';
import { specFor } from '../../event-log/test/given';
import {
  DayConfirmed,
  DecisionTookEffect,
  IndexDefined,
  LevelsPublished,
  LevelsRestated,
  RebalanceDecided,
} from './events';
import { decideConfirmation, decideDefinition, decidePublication, evolve, NEW_INDEX } from './index.aggregate';

const given = specFor((events) => events.reduce(evolve, NEW_INDEX));

const tracker = (changes = {}) =>
  define('decrement', { parent: 'A', rate: 0, daysInYear: 360 }, { id: 'P', ...changes });
const defined = (version = 1, changes = {}) => IndexDefined.of({ definition: tracker(changes), version });

const dayOf = (date, more = {}): RunDay => ({
  day: toDay(date),
  levels: [{ ticker: 'P', level: '100.0000', flags: [] }],
  ...{ indexChanges: [], isLive: false, amendment: 0, ...more },
});
const published = (dates, more = {}) =>
  LevelsPublished.of({
    ...{ index: 'P', from: dates[0], to: dates.at(-1), inputsAt: 50, follows: 0 },
    ...{ definitionVersion: 1, engineVersion: 1, status: 'back-tested' },
    levels: dates.map((date) => ({ date, ticker: 'P', level: '100.0000' })),
    ...more,
  });

describe('a definition', () => {
  const defineAs =
    (changes = {}) =>
    (index) =>
      decideDefinition(index, tracker(changes));

  it('is version 1 of a new index', () => {
    given().when(defineAs()).thenEvents(defined());
  });

  it('appends nothing if it is the one on record, even after a publication', () => {
    given(defined()).when(defineAs()).thenEvents();
    given(defined(), published(['2024-01-08']))
      .when(defineAs())
      .thenEvents();
  });

  it('can be replaced while nothing else has happened', () => {
    given(defined(), defined(2, { baseValue: 10 }))
      .when(defineAs({ baseValue: 20 }))
      .thenEvents(defined(3, { baseValue: 20 }));
  });

  it('needs a proposal once levels are published', () => {
    given(defined(), published(['2024-01-08']))
      .when(defineAs({ baseValue: 10 }))
      .thenRefused('conflict', 'P has published levels, so a change of its definition needs a methodology proposal');
  });

  it('needs a proposal once the committee is involved, so that no quorum changes behind its back', () => {
    given(defined(), { type: 'ProposalOpened', data: {} })
      .when(defineAs({ governance: { quorum: 1 } }))
      .thenRefused('conflict', 'P is before the committee');
  });
});

describe('a publication', () => {
  const publish =
    (days, rules = rulesOf(tracker())) =>
    (index) =>
      decidePublication(index, rules, days, 50);
  const earlier = [defined(), published(['2024-01-08', '2024-01-09'])];

  it('pins its inputs, its definition and the engine', () => {
    given(defined())
      .when(publish([dayOf('2024-01-08'), dayOf('2024-01-09')]))
      .thenEvents(earlier[1]);
  });

  it('follows the last one', () => {
    given(...earlier)
      .when(publish([dayOf('2024-01-10')]))
      .thenEvents(published(['2024-01-10'], { follows: 2 }));
  });

  it('never holds a day twice', () => {
    given(...earlier)
      .when(publish([dayOf('2024-01-09'), dayOf('2024-01-10')]))
      .thenRefused('conflict', 'P is published to 2024-01-09 already');
  });

  it('follows what a restatement put in its place', () => {
    const restated = LevelsRestated.of({
      ...{ index: 'P', proposal: 'P-1', proposers: ['owner'], from: '2024-01-08' },
      ...{ staged: { stream: 'staged', events: 1 }, last: { position: 40, to: '2024-01-08' } },
    });
    given(...earlier, restated)
      .when(publish([dayOf('2024-01-09')]))
      .thenEvents(published(['2024-01-09'], { follows: 40 }));
  });

  it('says that it is live, and which version and how many decisions applied', () => {
    const rules = rulesOf(
      tracker(),
      { kind: 'launch', date: '2024-01-10' },
      { kind: 'methodology', date: '2024-01-09', definition: tracker({ decimals: 2 }), isMaterial: false },
    );
    given(...earlier)
      .when(publish([dayOf('2024-01-10', { isLive: true, amendment: 1 })], rules))
      .thenEvents(published(['2024-01-10'], { follows: 2, status: 'live', definitionVersion: 2, decisions: 2 }));
  });

  it('comes after the rebalances that its days decided, and counts them', () => {
    const about = { ticker: 'P', additions: ['A'], deletions: ['B'], unpriced: [] };
    const dates = { kind: 'rebalance', reference: toDay('2024-01-08'), effective: toDay('2024-01-19') };
    const decided = { type: 'decided', ...about, dates, targets: [{ id: 'A', weight: 1 }], turnover: 0.5 };
    given(defined())
      .when(publish([dayOf('2024-01-08', { indexChanges: [decided] })]))
      .thenEvents(
        RebalanceDecided.of({
          ...{ index: 'P', ...about, kind: 'rebalance', reference: '2024-01-08', effective: '2024-01-19' },
          ...{ ids: ['A'], weights: ['1.0000000000'], turnover: '0.5000000000' },
        }),
        published(['2024-01-08'], { decided: 1 }),
      );
  });
});

describe('a confirmation', () => {
  const confirmation = { index: 'P', date: '2024-01-09', reason: 'It is real' };
  const confirm =
    (next, ...kinds: PublicationHold['kind'][]) =>
    () =>
      decideConfirmation(
        {
          state: 'waiting',
          next: next && toDay(next),
          reason: 'someone',
          holds: kinds.map((kind) => ({ kind, key: `${kind}: A`, sentence: '' })),
        },
        confirmation,
      );

  it("clears the next day's moves and missing inputs, and nothing that is the committee's", () => {
    given(defined())
      .when(confirm('2024-01-09', 'move', 'rebalance', 'input'))
      .thenEvents(DayConfirmed.of({ ...confirmation, concerns: ['move: A', 'input: A'] }));
  });

  it.each([
    ['a day that is not the next', confirm('2024-01-08', 'move')],
    ['an index that has ended', confirm(undefined)],
    ['a day that nothing holds', confirm('2024-01-09')],
    ['a day that only the committee can release', confirm('2024-01-09', 'rebalance', 'delay')],
  ])('is refused for %s', (_, decide) => {
    given(defined())
      .when(decide)
      .thenRefused('conflict', 'P has nothing for an operator to confirm on 2024-01-09; it waits for someone');
  });
});

it('remembers where each decision and confirmation was recorded', () => {
  const decision = { kind: 'launch', date: '2024-01-08', proposal: 'P-1', position: 2 } as const;
  const { state } = given(
    defined(),
    { type: 'ProposalOpened', data: {} },
    DecisionTookEffect.of({ index: 'P', decision }),
    DayConfirmed.of({ index: 'P', date: '2024-01-08', concerns: ['move: A'], reason: 'It is real' }),
  );
  expect(state).toMatchObject({
    streamVersion: 4,
    position: 4,
    decisions: [{ decision, decidedAt: 3 }],
    confirmations: [{ concerns: ['move: A'], position: 4 }],
  });
});
