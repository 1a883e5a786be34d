import { toDay } from '@plumbline/calendar';
import { decideConfirmation } from '../index.aggregate';

const moved = (series, value, position) => ({
  ...{ kind: 'move', key: `move: ${series} to ${value}`, sentence: '' },
  ...{ series, values: [value], positions: [position] },
});
const [A, B] = [moved('A', 30, 7), moved('B', 5, 8)];
const MISSING = { kind: 'input', key: 'input: C', sentence: '', series: 'C' };

const confirmed = (request = {}, limits = {}) =>
  decideConfirmation(
    { state: 'waiting', next: toDay('2024-01-09'), reason: 'someone', holds: [A, B, MISSING] },
    { index: 'P', date: '2024-01-09', reason: 'It is real', ...request },
    limits,
  ).data.concerns;

it('confirms one figure, however it is written, or one missing input', () => {
  expect(confirmed({ series: 'A', value: '30.00' })).toEqual([A.key]);
  expect(confirmed({ series: 'C' })).toEqual([MISSING.key]);
});

it.each([
  [{ series: 'A', value: '31' }, 'P waits on "move: A to 30"; it is not 31'],
  [{ series: 'A', value: '5' }, 'it is not 5'],
  [{ series: 'C', value: '5' }, 'it is not 5'],
  [{ series: 'A' }, 'give the value'],
  [{ series: 'D', value: '30' }, 'P does not wait on D'],
  [{ value: '30' }, 'a value needs the series'],
])('refuses %j', (request, message) => {
  expect(() => confirmed(request)).toThrow(message);
});

it('refuses to clear what arrived after the operator looked', () => {
  const seen = { position: 7, holds: [A, moved('B', 50, 6), MISSING] };
  expect(() => confirmed({}, { seen })).toThrow('at position 7, so nothing is confirmed: "move: B to 5"');
  expect(confirmed({ series: 'A', value: '30' }, { seen })).toEqual([A.key]);
});

it("refuses an operator's own figure under fourEyes, and takes another's", () => {
  const ownImports = new Set([8]);
  for (const request of [{}, { series: 'B', value: '5' }])
    expect(() => confirmed(request, { ownImports })).toThrow('another operator must confirm it: "move: B to 5"');
  expect(confirmed({ series: 'A', value: '30' }, { ownImports })).toEqual([A.key]);
});
