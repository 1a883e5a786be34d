import { clauseOf } from './terms';

const date = '2024-10-03';

it('gives an override with its weights, and a treatment with its figures', () => {
  const targets = [
    { id: 'X', weight: 0.625 },
    { id: 'Y', weight: 0.375 },
  ];
  expect(clauseOf({ kind: 'weights', date, ticker: 'PW', targets })).toMatch(/PW .*: X at 0.625, Y at 0.375$/);
  expect(clauseOf({ kind: 'include', date, ticker: 'PW', targets: [{ id: 'Z' }, targets[0]] })).toContain(
    'Z, X at 0.625',
  );
  const events = [{ id: 'X', date, type: 'split', ratio: '2' }];
  expect(clauseOf({ kind: 'event-treatment', date, id: 'X', events })).toMatch(/as split \(ratio: 2\)$/);
});

it('tells a kind that is newer than the rendering by its fields', () => {
  expect(clauseOf({ kind: 'suspend', date, scope: { ids: ['X'] } } as never)).toBe(
    'on the kind suspend (date: 2024-10-03; scope.ids: ["X"])',
  );
});
