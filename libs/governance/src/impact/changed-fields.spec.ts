import { changedFields, fieldChanges } from './changed-fields';
import { mergedFields } from './merged-fields';

const [B26, B27, B28] = [26, 27, 28].map((year) => ({ ticker: `B${year}`, year: 2000 + year }));

describe('the difference between two versions', () => {
  it('goes inside a list, and names an item by its ticker', () => {
    expect(changedFields({ list: [B26, B27] }, { list: [{ ...B27, year: 2029 }, B28] })).toEqual([
      'list[B26]: {"ticker":"B26","year":2026} → none',
      'list[B27].year: 2027 → 2029',
      'list[B28]: none → {"ticker":"B28","year":2028}',
    ]);
  });

  it('names an item by its place if it has no name', () => {
    expect(changedFields({ list: [{ a: 1 }, { a: 2 }] }, { list: [{ a: 1 }, { a: 3 }] })).toEqual(['list[1].a: 2 → 3']);
  });

  it('says what joins and leaves a list of plain values', () => {
    expect(fieldChanges({ members: ['A', 'B'] }, { members: ['B', 'C'] })).toEqual([
      { key: 'members', before: '["A","B"]', after: '["B","C"]', added: ['"C"'], removed: ['"A"'] },
    ]);
  });

  it('shows a new order', () => {
    expect(fieldChanges({ list: [B26, B27] }, { list: [B27, B26] })).toMatchObject([{ key: 'list', added: [] }]);
  });
});

describe('a merge', () => {
  it.each([
    [
      'different keys',
      { a: 1, b: { c: 1, d: 1 } },
      { a: 1, b: { c: 2, d: 1 } },
      { a: 3, b: { c: 1, d: 4 } },
      { a: 3, b: { c: 2, d: 4 } },
    ],
    ['one key to one value', { a: 1, b: 1 }, { a: 2, b: 2 }, { a: 2, b: 1 }, { a: 2, b: 2 }],
    ['a key that is dropped and one that is added', { a: 1 }, {}, { a: 1, b: 2 }, { b: 2 }],
    ['items that both add', [B26], [B26, B28], [B26, B27], [B26, B27, B28]],
  ])('keeps both changes of %s', (_, base, ours, theirs, merged) => {
    expect(mergedFields(base, ours, theirs)).toStrictEqual({ merged, conflicts: [] });
  });

  it.each([
    [{ a: 1 }, { a: 2 }, { a: 3 }, { key: 'a', ours: '2', theirs: '3' }],
    [{ a: 1 }, {}, { a: 3 }, { key: 'a', theirs: '3' }],
    [{ a: [3] }, { a: [6] }, { a: [9] }, { key: 'a', ours: '[6]', theirs: '[9]' }],
    [[B26], [{ ...B26, year: 1 }], [{ ...B26, year: 2 }], { key: '[B26].year', ours: '1', theirs: '2' }],
  ])('names the conflict when %j becomes %j and %j', (base, ours, theirs, conflict) => {
    expect(mergedFields(base, ours, theirs).conflicts).toEqual([conflict]);
  });
});
