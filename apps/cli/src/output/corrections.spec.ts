import { correctionLines } from './corrections';

const input = { kind: 'observations', name: 'X', date: '2024-09-13', source: 'Simulated', position: 9 };
const correction = { index: 'PW', proposal: 'PW-1', from: '2024-09-13', votes: [], inputCount: 3 };

it('says where a correction stands, with its values and the reasons for turning it down', () => {
  const inputs = [{ ...input, before: '50', after: '55' }];
  expect(correctionLines({ ...correction, inputs, status: 'awaiting-vote' })).toEqual([
    'PW-1, a correction of PW from 2024-09-13 on, awaits a vote. `plumbline proposal PW-1` shows its impact.',
    '  X for 2024-09-13: 50 was corrected to 55 (Simulated, position 9)',
    '  and 2 other inputs',
  ]);
  const votes = ['first', 'second'].map((actor) => ({ actor, time: '2024-09-17T12:00:00Z', reason: 'Too late' }));
  const late = { ...correction, inputs: [{ ...input, after: '55' }], inputCount: 1, votes };
  expect(correctionLines({ ...late, status: 'declined' })).toEqual([
    'PW-1, a correction of PW from 2024-09-13 on, was declined by first and second.',
    '  X for 2024-09-13: no value was corrected to 55 (Simulated, position 9)',
    '  first: Too late',
    '  second: Too late',
  ]);
});
