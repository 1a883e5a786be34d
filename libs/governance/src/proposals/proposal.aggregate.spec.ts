import { toDay } from '@plumbline/calendar';
import { DecisionTookEffect } from '@plumbline/indexes/plain';
import { define } from '../../../engine/test/market';
import { by, refusal, specFor } from '../../../event-log/test/given';
import { ESTIMATE, foldProposals, impactWith, opened } from '../../test/proposals';
import {
  type Choice,
  CommentAnswered,
  CommentRecorded,
  ConsultationOpened,
  DecisionAnnounced,
  type Outcome,
  ProposalClosed,
  ProposalRevised,
  VoteCast,
} from '../events';
import { openingOf } from './governance-state';
import {
  consultableTerms,
  currentVotes,
  decideApproval,
  decideContribution,
  decideVote,
  decideWithdrawal,
  fateOf,
  isEmbargoed,
} from './proposal.aggregate';

const given = specFor((events) => foldProposals(events)[0]);

const P1 = { id: 'P-1', index: 'P' };
const MEMBERS = ['first', 'second', 'third'];
const CLOSES = '2024-10-18T12:00:00.000Z';
const JUST_BEFORE = '2024-10-18T11:59:59.999Z';
const RESTATEMENT = { kind: 'restatement', date: '2024-09-16', causes: [7] };

const definitionWith = (governance = {}) =>
  define('decrement', { parent: 'A', rate: 0, daysInYear: 360 }, { id: 'P', governance });
const cast = (choice: Choice, revision = 1) => VoteCast.of({ ...P1, choice, reason: 'Considered', revision });
const closed = (outcome: Outcome) => ProposalClosed.of({ ...P1, outcome });
const revised = (proposers = ['owner']) =>
  ProposalRevised.of({ ...P1, terms: ESTIMATE, reason: 'The facts moved', proposers, impact: impactWith() });
const consulted = opened({ consultation: { closes: CLOSES, backtest: impactWith() } });
const comment = CommentRecorded.of({ ...P1, from: 'fund', text: 'Too dear', isConfidential: false });
const reply = (number) => CommentAnswered.of({ ...P1, comment: number, text: 'Noted' });

/** Stands for the closing that the handler appends once a vote makes the quorum. */
const quorumOf = (...voters) => ({ type: 'quorum', data: voters });
const vote =
  (voter, choice: Choice = 'approve', { members = MEMBERS, now = CLOSES, revision = undefined } = {}) =>
  (proposal) => {
    const { vote: event, voters } = decideVote(
      proposal,
      { voter, choice, reason: 'Considered', revision },
      { members, now },
    );
    return voters ? [event, quorumOf(...voters)] : [event];
  };

describe('a vote', () => {
  it('is recorded, and decides nothing alone', () => {
    given(opened()).when(vote('first')).thenEvents(cast('approve'));
  });

  it.each(['approve', 'reject'] as const)('decides when a quorum of members votes to %s', (choice) => {
    given(opened(), by('first', cast(choice)))
      .when(vote('second', choice))
      .thenEvents(cast(choice), quorumOf('first', 'second'));
  });

  it('needs the quorum that the proposal was opened with', () => {
    given(opened({ quorum: 1 }))
      .when(vote('first'))
      .thenEvents(cast('approve'), quorumOf('first'));
    given(opened({ quorum: 3 }), by('first', cast('approve')))
      .when(vote('second'))
      .thenEvents(cast('approve'));
  });

  it('is not added to votes of the other side', () => {
    const split = [opened(), by('first', cast('reject'))];
    given(...split)
      .when(vote('second'))
      .thenEvents(cast('approve'));
    given(...split, by('second', cast('approve')))
      .when(vote('third', 'reject'))
      .thenEvents(cast('reject'), quorumOf('first', 'third'));
  });

  it.each(['approve', 'reject', 'recuse'] as const)('to %s is refused to a proposer', (choice) => {
    given(opened({ proposers: ['owner', 'third'] }))
      .when(vote('third', choice))
      .thenRefused('forbidden', 'third counts as a proposer of P-1');
  });

  it.each(['approve', 'reject'] as const)('to %s is refused to a member who has voted so', (choice) => {
    given(opened(), by('first', cast(choice)))
      .when(vote('first', choice))
      .thenRefused('conflict', 'first has already voted on P-1');
  });

  it.each([
    ['approved', 'P-1 is closed: it was approved'],
    ['rejected', 'P-1 is closed: it was rejected'],
    ['withdrawn', 'P-1 is closed: it was withdrawn'],
    ['lapsed', 'P-1 is closed: it has lapsed'],
  ] as const)('is refused once the proposal is %s', (outcome, message) => {
    given(opened(), closed(outcome)).when(vote('first')).thenRefused('conflict', message);
  });

  it('of a member who has left the committee counts no more', () => {
    const stayers = { members: ['second', 'third'] };
    const earlier = [opened(), by('first', cast('approve'))];
    given(...earlier)
      .when(vote('second', 'approve', stayers))
      .thenEvents(cast('approve'));
    given(...earlier, by('second', cast('approve')))
      .when(vote('third', 'approve', stayers))
      .thenEvents(cast('approve'), quorumOf('second', 'third'));
  });
});

describe('a changed vote', () => {
  const changed = (choice: Choice, replaces: Choice) => VoteCast.of({ ...cast(choice).data, replaces });

  it.each(['reject', 'recuse'] as const)('to %s names the vote that it replaces', (choice) => {
    given(opened(), by('first', cast('approve')))
      .when(vote('first', choice))
      .thenEvents(changed(choice, 'approve'));
  });

  it('can decide a split vote', () => {
    given(opened(), by('first', cast('approve')), by('second', cast('reject')))
      .when(vote('second'))
      .thenEvents(changed('approve', 'reject'), quorumOf('first', 'second'));
  });

  it.each(['reject', 'recuse'] as const)('to %s takes the earlier one out of the count', (choice) => {
    given(opened(), by('first', cast('approve')), by('first', changed(choice, 'approve')))
      .when(vote('second'))
      .thenEvents(cast('approve'));
  });

  it('counts a member once, however often they change', () => {
    given(opened(), by('first', cast('approve')), by('first', changed('reject', 'approve')))
      .when(vote('first'))
      .thenEvents(changed('approve', 'reject'));
  });

  it('is told apart from one that lapsed', () => {
    const { state } = given(
      ...[opened(), by('first', cast('approve')), by('first', changed('reject', 'approve'))],
      ...[revised(), by('first', cast('approve', 2))],
    );
    expect(state.votes.map((each) => fateOf(each, state))).toEqual(['changed', 'lapsed', 'stands']);
  });
});

describe('a change that is made material', () => {
  const terms = { kind: 'methodology', date: '2024-09-17', definition: definitionWith(), isMaterial: false };
  const made = ConsultationOpened.of({
    ...P1,
    reason: 'A new fee',
    closes: CLOSES,
    dueBy: '2024-10-20',
    backtest: impactWith(),
  });
  const earlier = [opened({ terms }), by('first', cast('approve')), by('overseer', made)];

  it('is public, is due after its consultation, and loses its votes', () => {
    const { state } = given(...earlier);
    expect(state).toMatchObject({
      terms: { isMaterial: true },
      dueBy: '2024-10-20',
      madeMaterial: { actor: 'overseer' },
    });
    expect([isEmbargoed(state), currentVotes(state)]).toEqual([false, []]);
  });

  it('cannot be approved until its consultation closes', () => {
    given(...earlier)
      .when(vote('second', 'approve', { now: JUST_BEFORE }))
      .thenRefused('conflict', 'before its consultation closes');
  });

  it('hears a late comment, despite an approval from before', () => {
    given(...earlier)
      .when((proposal) =>
        decideContribution(proposal, { from: 'fund', text: 'Too dear', isConfidential: false }, CLOSES),
      )
      .thenEvents(comment);
  });

  it.each([
    ['P-1 is material already', earlier],
    ['P-1 is material already', [opened({ terms, consultation: { closes: CLOSES, backtest: impactWith() } })]],
    ['P-1 is of the kind estimate', [opened()]],
    ['P-1 is closed', [opened({ terms }), closed('approved')]],
  ])('is refused: %s', (message, events) => {
    expect(() => consultableTerms(given(...events).state)).toThrow(refusal('conflict', message));
  });
});

describe('a recusal', () => {
  it('decides nothing, however many stand aside', () => {
    given(opened(), by('first', cast('recuse')))
      .when(vote('second', 'recuse'))
      .thenEvents(cast('recuse'));
  });

  it('does not break a tie', () => {
    given(opened(), by('first', cast('reject')), by('second', cast('approve')))
      .when(vote('third', 'recuse'))
      .thenEvents(cast('recuse'));
  });

  it('is final, even across a revision', () => {
    for (const later of [[], [revised()]])
      given(opened(), by('third', cast('recuse')), ...later)
        .when(vote('third'))
        .thenRefused('conflict', 'third has already stood aside from P-1');
  });
});

describe('a revision', () => {
  const earlier = [opened(), by('first', cast('approve')), revised(['owner', 'third'])];

  it('lapses the votes, and keeps them on record', () => {
    const { state } = given(...earlier);
    expect(state).toMatchObject({ revision: 2, impactAt: 3, votes: [{ actor: 'first', revision: 1 }] });
    expect(currentVotes(state)).toEqual([]);
    given(...earlier)
      .when(vote('second'))
      .thenEvents(cast('approve', 2));
  });

  it('lets a member vote again', () => {
    given(...earlier)
      .when(vote('first', 'reject'))
      .thenEvents(cast('reject', 2));
  });

  it('refuses a vote on what the member read before it', () => {
    given(...earlier)
      .when(vote('second', 'approve', { revision: 1 }))
      .thenRefused('conflict', 'P-1 is now at revision 2');
  });

  it('bars the proposers that it adds', () => {
    given(...earlier)
      .when(vote('third'))
      .thenRefused('forbidden', 'third counts as a proposer');
  });
});

describe('a withdrawal', () => {
  const withdraw = (actor) => (proposal) => decideWithdrawal(proposal, actor, 'Split vote');

  it('closes the proposal, with its reason', () => {
    given(opened(), by('first', cast('approve')))
      .when(withdraw('owner'))
      .thenEvents(ProposalClosed.of({ ...P1, outcome: 'withdrawn', reason: 'Split vote' }));
  });

  it('is for the proposer alone', () => {
    given(opened()).when(withdraw('first')).thenRefused('forbidden', 'only its proposer can withdraw P-1');
  });

  it('is too late once the proposal is closed', () => {
    given(opened(), closed('approved')).when(withdraw('owner')).thenRefused('conflict', 'P-1 is closed');
  });

  it.each([RESTATEMENT, { kind: 'rebalance', date: '2024-09-20', reference: '2024-08-16', digest: 'd' }])(
    'is refused for a $kind, which the platform opened',
    (terms) => given(opened({ terms })).when(withdraw('owner')).thenRefused('conflict', 'opened by the platform'),
  );
});

describe('a consultation', () => {
  const say = (now) => (proposal) =>
    decideContribution(proposal, { from: 'fund', text: 'Too dear', isConfidential: false }, now);
  const answer = (replyTo) => (proposal) => decideContribution(proposal, { replyTo, text: 'Noted' }, CLOSES);

  it('holds back an approval until the instant at which it closes', () => {
    given(consulted)
      .when(vote('first', 'approve', { now: JUST_BEFORE }))
      .thenRefused('conflict', `before its consultation closes at ${CLOSES}`);
    given(consulted)
      .when(vote('first', 'approve', { now: CLOSES }))
      .thenEvents(cast('approve'));
  });

  it.each(['reject', 'recuse'] as const)('does not hold back a vote to %s', (choice) => {
    given(consulted, comment)
      .when(vote('first', choice, { now: JUST_BEFORE }))
      .thenEvents(cast(choice));
  });

  it('holds back an approval until every comment has its reply', () => {
    const earlier = [consulted, comment, comment, reply(1)];
    given(...earlier)
      .when(vote('first'))
      .thenRefused('conflict', 'comment 2 on P-1 needs a reply');
    given(...earlier, reply(2))
      .when(vote('first'))
      .thenEvents(cast('approve'));
  });

  it('hears a comment, even a late one, until a member has approved', () => {
    given(consulted).when(say(JUST_BEFORE)).thenEvents(comment);
    given(consulted, by('first', cast('reject')))
      .when(say(CLOSES))
      .thenEvents(comment);
    given(consulted, by('first', cast('approve')))
      .when(say(CLOSES))
      .thenRefused('conflict', 'the committee is voting');
    given(consulted, closed('withdrawn')).when(say(JUST_BEFORE)).thenRefused('conflict', 'P-1 is closed');
  });

  it('takes one reply to each comment', () => {
    given(consulted, comment).when(answer(1)).thenEvents(reply(1));
    given(consulted, comment, reply(1)).when(answer(1)).thenRefused('conflict', 'comment 1 on P-1 has its reply');
    for (const missing of [0, 2])
      given(consulted, comment).when(answer(missing)).thenRefused('not-found', `P-1 has no comment ${missing}`);
  });
});

describe('an approval', () => {
  const voters = ['first', 'second'];
  const impact = impactWith({ levels: [{ date: '2024-09-16', ticker: 'P', before: '102.00', after: '110.00' }] });
  const approve =
    (governance = {}, outcome = impact) =>
    (proposal) =>
      decideApproval(proposal, voters, outcome, definitionWith(governance));
  const approved = (more = {}) => ProposalClosed.of({ ...P1, outcome: 'approved', voters, impact, ...more });
  const tookEffect = (terms) =>
    DecisionTookEffect.of({ index: 'P', decision: { ...terms, proposal: 'P-1', position: 1 } });

  it('closes the proposal with its impact, and puts the decision into effect, traced to its opening', () => {
    given(opened(), by('first', cast('approve')))
      .when(approve())
      .thenEvents(approved(), tookEffect(ESTIMATE));
  });

  it("of a restatement adds no decision to the index's rules", () => {
    given(opened({ terms: RESTATEMENT }))
      .when(approve())
      .thenEvents(approved());
  });

  it('of a launch gives rebalances standing approval only if the definition asks for that', () => {
    const terms = { kind: 'launch', date: '2024-09-18' };
    given(opened({ terms }))
      .when(approve({ rebalanceApproval: 'standing' }))
      .thenEvents(approved({ standingApproval: true }), tookEffect(terms));
    given(opened({ terms }))
      .when(approve({ rebalanceApproval: 'each' }))
      .thenEvents(approved(), tookEffect(terms));
  });

  it('is refused if the index would stop', () => {
    given(opened())
      .when(approve({}, impactWith({ stop: 'A is 0 on 2024-09-16' })))
      .thenRefused('conflict', 'P-1 cannot be approved, as the index would stop: A is 0 on 2024-09-16');
  });
});

describe('the embargo', () => {
  const announced = DecisionAnnounced.of({
    id: 'P-A1',
    index: 'P',
    proposal: 'P-1',
    kind: 'estimate',
    text: '',
    supersedes: [],
  });

  it.each([
    ['open', true, [opened()]],
    ['approved', true, [opened(), closed('approved')]],
    ['announced', false, [opened(), closed('approved'), announced]],
    ['rejected', false, [opened(), closed('rejected')]],
    ['withdrawn', false, [opened(), closed('withdrawn')]],
    ['in consultation', false, [consulted]],
  ])('on a proposal that is %s is %s', (_, expected, events) => {
    expect(isEmbargoed(given(...events).state)).toBe(expected);
  });
});

describe('an opening', () => {
  const definition = definitionWith({ quorum: 3 });
  const governance = {
    ...{ index: 'P', knownAt: 9, definition, rules: { definition, decisions: [], version: 1 } },
    proposals: [given(opened()).state],
  };
  const contentOn = (date) => ({
    terms: { ...ESTIMATE, date },
    reason: 'Why',
    proposers: ['owner'],
    impact: impactWith(),
  });
  const TODAY = toDay('2024-09-18');

  it("takes the next number, and the quorum of the index's definition", () => {
    const content = contentOn('2024-09-25');
    expect(openingOf(governance, content, TODAY)).toEqual({
      id: 'P-2',
      index: 'P',
      ...content,
      quorum: 3,
      dueBy: '2024-09-25',
    });
  });

  it.each([
    ['today', '2024-09-18', undefined, '2024-09-18'],
    ['a past day', '2024-09-17', undefined, '2024-09-20'],
    ['a day inside its consultation', '2024-10-17', CLOSES, '2024-10-20'],
    ['the day on which its consultation closes', '2024-10-18', CLOSES, '2024-10-18'],
  ])('about %s, %s, sets the date by which the vote is due', (_, date, closes, dueBy) => {
    const consultation = closes && { closes, backtest: impactWith() };
    expect(openingOf(governance, contentOn(date), TODAY, consultation).dueBy).toBe(dueBy);
  });
});
