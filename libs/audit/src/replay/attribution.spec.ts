import { attribute } from './attribution';

const figures = (byKey) => new Map(Object.entries<string>(byKey));
const relative = (value, before) => (Number(value) / Number(before) - 1) * 10_000;
const sharesOf = (start, ...steps) =>
  attribute(
    figures(start),
    steps.map((values, at) => ({ position: at + 1, cause: `cause ${at + 1}`, values: figures(values) })),
    relative,
  );

it('gives each cause what it changed on top of those before it, and none to a cause that changed nothing', () => {
  const whole = { key: 'P', before: '100', after: '101', changeBp: '100.0000' };
  expect(sharesOf({ P: '100' }, { P: '102' }, { P: '102' }, { P: '101' })).toEqual([
    { ...whole, causeBp: '200.0000', position: 1, cause: 'cause 1' },
    { ...whole, causeBp: '-100.0000', position: 3, cause: 'cause 3' },
  ]);
});

it('rounds the running total, so that three thirds add up to the whole', () => {
  expect(sharesOf({ P: '300' }, { P: '301' }, { P: '302' }, { P: '303' })).toMatchObject(
    ['33.3333', '33.3334', '33.3333'].map((causeBp) => ({ changeBp: '100.0000', causeBp })),
  );
});

it('leaves out a figure that ends where it began', () => {
  expect(sharesOf({ P: '100' }, { P: '102' }, { P: '100' })).toEqual([]);
  expect(sharesOf({ P: '100' })).toEqual([]);
});

it('names the cause of a figure that comes or goes, with no size', () => {
  expect(sharesOf({ Q: '100' }, { P: '50' })).toEqual([
    { key: 'P', after: '50', position: 1, cause: 'cause 1' },
    { key: 'Q', before: '100', position: 1, cause: 'cause 1' },
  ]);
});
