import { by, specFor } from '../../../event-log/test/given';
import { SignOffEnded, SignOffGiven } from './events';
import { decideSignOff, decideSignOffEnd, foldSignOffs } from './sign-offs.aggregate';

const OPERATORS = ['evening-operator'];
const given = specFor((events) => foldSignOffs(events, OPERATORS));

const TERMS = { indexes: ['A'], at: '17:00', zone: 'Europe/London', reason: 'End of day' };
const signedOff = (id) => SignOffGiven.of({ id, ...TERMS });
const ended = (id) => SignOffEnded.of({ id, reason: 'Left' });
const signOff =
  (changes = {}) =>
  (all) =>
    decideSignOff(all, { ...TERMS, ...changes });
const end = (id) => (all) => decideSignOffEnd(all, id, 'Left');

it('numbers sign-offs, and never uses a number again', () => {
  given().when(signOff()).thenEvents(signedOff('S1'));
  given(signedOff('S1'), ended('S1')).when(signOff()).thenEvents(signedOff('S2'));
});

it('refuses an unknown time zone', () => {
  given()
    .when(signOff({ zone: 'Mars/Olympus' }))
    .thenRefused('invalid', '"Mars/Olympus" is not a time zone');
});

it('stands while its giver is an operator, lapses otherwise, and stays ended either way', () => {
  const { state } = given(
    by('evening-operator', signedOff('S1')),
    by('leaver', signedOff('S2')),
    by('evening-operator', signedOff('S3')),
    by('leaver', signedOff('S4')),
    ended('S3'),
    ended('S4'),
  );
  expect(state.map(({ id, operator, position, status }) => `${id} ${operator} ${position} ${status}`)).toEqual([
    'S1 evening-operator 1 standing',
    'S2 leaver 2 lapsed',
    'S3 evening-operator 3 ended',
    'S4 leaver 4 ended',
  ]);
});

it.each(['evening-operator', 'leaver'])('ends a sign-off of %s once', (operator) => {
  given(by(operator, signedOff('S1')))
    .when(end('S1'))
    .thenEvents(ended('S1'));
  given(by(operator, signedOff('S1')), ended('S1'))
    .when(end('S1'))
    .thenRefused('conflict', 'S1 has been ended already');
});

it('cannot end one that was never given', () => {
  given(signedOff('S1')).when(end('S2')).thenRefused('not-found', 'there is no sign-off "S2"');
});
