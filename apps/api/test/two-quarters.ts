import type { TestClock } from '../../../libs/event-log/test/clock';
import { Committee } from './committee';
import { formOf, observations, type TestPlatform, tracker } from './harness';

export const THIRD_QUARTER = { from: '2024-07-01', to: '2024-09-30' };
export const FOURTH_QUARTER = { from: '2024-10-01', to: '2024-12-31' };

/**
 * A simulated basket of three shares, PW, and FEE, which takes a fee from it. In a few days either side of a quarter's
 * end, one of everything that an extract records happens to it. The prices sum to 100 at the base date.
 */
export async function liveTwoQuarters(api: TestPlatform, clock: TestClock): Promise<void> {
  const at = (time: string): void => clock.set(`2024-${time}:00Z`);
  const close = async (day: string, x: number, y: number, z: number): Promise<void> => {
    at(`${day}T17:00`);
    await api.import(observations(`2024-${day},X,${x}`, `2024-${day},Y,${y}`, `2024-${day},Z,${z}`), {
      source: 'Simulated',
    });
    at(`${day}T18:00`);
    await signer.publish();
  };
  const correct = (row: string, reason: string): Promise<unknown> =>
    api.import(observations(`2024-${row}`), { source: 'Simulated', reason });

  at('09-02T09:00');
  const committee = await Committee.of(api);
  const [signer, overseer] = [await api.user('signer', ['operator']), await api.user('overseer', ['oversight'])];
  const client = await api.user('a-client', ['subscriber'], { indexes: ['PW'] });
  await api.user('another-client', ['subscriber'], { indexes: ['PW'] });
  const [baseDate, parameters] = ['2024-09-26', { members: ['X', 'Y', 'Z'] }];
  at('09-26T17:00');
  await api.load({
    ...observations('2024-09-26,X,50', '2024-09-26,Y,30', '2024-09-26,Z,20'),
    'pw.json': tracker('PW', '', {
      name: 'Three shares (simulated)',
      methodology: 'price-weighted',
      baseDate,
      parameters,
    }),
    'fee.json': tracker('FEE', '', { baseDate, parameters: { parent: 'PW', rate: 0.015, daysInYear: 360 } }),
  });
  await signer.publish();
  await committee.enact('PW', { kind: 'launch', date: '2024-09-27', reason: 'The back-test was reviewed' });
  await close('09-27', 51, 30.5, 20.5);
  const level = { kind: 'level', date: '2024-09-27', value: '99', reason: 'A matter of September' };
  await committee.decide(await committee.propose('PW', level), 'reject');
  await close('09-30', 52, 31, 21);

  await close('10-01', 53, 32, 20);
  await close('10-02', 70, 31, 22);
  at('10-02T18:30');
  await signer.post('indexes/PW/confirmations', { date: '2024-10-02', reason: 'A bid was made for X' });
  await signer.publish();

  at('10-03T08:00');
  await correct('10-01,Y,33', 'The first print was wrong');
  at('10-03T09:00');
  await committee.vote(0, 'PW-3', 'approve', { reason: 'Two sources agree' });
  await correct('10-01,Z,21', 'So was this one');
  at('10-03T10:00');
  await committee.vote(0, 'PW-3', 'approve', { reason: 'Both are borne out' });
  at('10-03T11:00');
  await committee.vote(2, 'PW-3', 'approve', { reason: 'Agreed' });
  await committee.decide('FEE-1');

  at('10-03T12:00');
  await correct('10-02,Y,31.01', 'The vendor rounded it');
  await committee.vote(0, 'PW-4', 'reject', { reason: 'It is under a basis point' });
  await committee.vote(1, 'PW-4', 'reject', { reason: 'Nobody was harmed' });
  await api.import(
    { 'halts.csv': ['date,series,kind,reason', '2024-10-03,Z,trading,It opened late'] },
    { source: 'Simulated' },
  );
  await close('10-03', 71, 32, 23);
  const exclusion = { kind: 'exclude', date: '2024-10-03', targets: [{ id: 'Z' }], reason: 'It is to be delisted' };
  await api.post(`proposals/${await committee.enact('PW', exclusion)}/announcements`);
  await close('10-04', 72, 33, 24);

  const { definition } = await api.get('indexes/PW');
  const change = { kind: 'methodology', date: '2024-12-20', definition: { ...definition, decimals: 4 } };
  const id = await committee.propose('PW', { ...change, reason: 'Users ask for more places' });
  await committee.members[0].post(`proposals/${id}/consultation`, { reason: 'Contracts settle on these figures' });
  await client.post(`consultations/${id}/comments`, { text: 'Will history be restated?' });
  await client.post(`consultations/${id}/comments`, { text: 'Our fund would have to trade', confidential: true });
  await api.post(`consultations/${id}/replies`, { comment: 1, text: 'It will not' });

  at('10-07T09:00');
  await correct('10-04,X,73', 'The exchange corrected its close');
  await overseer.post('indexes/PW/reviews', { findings: 'It measures what it is meant to' });
  await api.post('indexes/PW/complaints', { from: 'A fund', text: '1 October is too low', received: '2024-10-04' });
  await fetch(`${api.url}/v1/complaints/PW-C1/documents?name=letter.txt`, {
    method: 'POST',
    body: 'We lost money on 1 October.\n',
    headers: { authorization: `Bearer ${api.token}`, 'content-type': 'application/octet-stream' },
  });
  await overseer.post('complaints/PW-C1/investigator', { investigator: 'overseer' });
  await overseer.post('complaints/PW-C1/outcome', { outcome: 'upheld', findings: 'Y was wrong', toldOn: '2024-10-07' });
  await api.post('indexes/PW/communications', { party: 'The vendor', channel: 'telephone', text: 'Y closed at 33' });
  const agent = formOf({ 'agent.csv': ['Date,Close', '2024-10-01,107.00', '2024-10-02,123.50', '2024-10-03,126.00'] });
  await overseer.send('POST', 'levels/PW/reconciliations?record=true', { body: agent });
  await api.post('users/second/grants', { roles: ['auditor'] });
  await api.post('users/third/revocation');
  await api.post('keys', { reason: 'Yearly' });
}
