import { specFor } from '../../../event-log/test/given';
import { MappingRemoved, MappingSaved } from './events';
import { amended, decideRemoval, decideSave, foldMappings } from './mappings.aggregate';

const given = specFor(foldMappings);

const FUND = { map: ['id=Ticker'], where: ['Asset Class=Equity'], dateOrder: 'mdy' };
const saved = (name, mapping = FUND) => MappingSaved.of({ name, mapping });
const save = (name, mapping) => (all) => decideSave(all, name, mapping);

it('saves a mapping once, and again when it changes', () => {
  given()
    .when(save('fund', { ...FUND, sheet: undefined }))
    .thenEvents(saved('fund'));
  given(saved('fund'))
    .when(save('fund', { dateOrder: 'mdy', ...FUND }))
    .thenEvents();
  given(saved('fund'))
    .when(save('fund', { ticks: true }))
    .thenEvents(saved('fund', { ticks: true }));
  expect(given(saved('fund', { ticks: true }), saved('fund')).state.map(({ options }) => options)).toEqual([
    '--date-order mdy --map id=Ticker --where "Asset Class=Equity"',
  ]);
});

it.each([
  ['a/b', FUND, 'invalid', 'cannot name a mapping'],
  ['Fund', FUND, 'conflict', 'only by letter case'],
  ['other', {}, 'invalid', 'at least one option'],
  ['other', { map: ['Ticker=id'] }, 'invalid', 'no layout has the field'],
])('refuses to save %s as %j', (name, mapping, kind, message) => {
  given(saved('fund')).when(save(name, mapping)).thenRefused(kind, message);
});

it('removes a mapping once', () => {
  const [remove, removed] = [(all) => decideRemoval(all, 'fund'), MappingRemoved.of({ name: 'fund' })];
  given(saved('fund')).when(remove).thenEvents(removed);
  given(saved('fund'), removed).when(remove).thenRefused('not-found', 'there is no mapping "fund"');
});

it("lets a command's own options amend it", () => {
  expect(amended({ ...FUND, zone: 'UTC' }, { map: ['date:=2024-06-03'], dateOrder: 'dmy', zone: undefined })).toEqual({
    ...{ map: ['id=Ticker', 'date:=2024-06-03'], where: FUND.where, ignore: [] },
    ...{ dateOrder: 'dmy', zone: 'UTC' },
  });
});
