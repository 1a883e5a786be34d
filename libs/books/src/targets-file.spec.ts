import { sourcesOf } from '../test/files';
import { formatted, sheetOf } from '../test/sheets';
import { readTargets } from './targets-file';

const read = (content, mapping?) => readTargets(sourcesOf({ file: content })[0], mapping);

it.each([
  'id,weight\nAAA,0.7\nBBB,0.3',
  'id,Weight (%)\nAAA,70\nBBB,30',
  'ID,weight_pct\nAAA,70\nBBB,30\nTotal,100',
  'id,Weight %\nAAA,70%\nBBB,30%',
  'Targets for June\nTicker,FUND\n\nTicker;Name;Target weight\nAAA;Acme;0,7\nBBB;Birch;0,3\n\nSource: the committee'.replace(
    ',FUND',
    ';FUND',
  ),
  'date,ticker,id,weight,weight_factor\n2024-06-03,IX,AAA,0.7,1\n2024-06-03,IX,BBB,0.3,1',
  sheetOf([
    ['id', 'Weight (%)'],
    ['AAA', formatted(0.7, '0%')],
    ['BBB', formatted(0.3, '0%')],
  ]),
])('reads weights: %#', async (content) => {
  expect(await read(content)).toEqual([
    { id: 'AAA', weight: 0.7 },
    { id: 'BBB', weight: 0.3 },
  ]);
});

it.each(['id\nAAA US\nTOTAL', 'id,weight\nAAA US\nTOTAL,', 'id,name\nAAA US,Acme\nTOTAL,Total'])(
  'reads a bare list: %j',
  async (content) => {
    expect(await read(content)).toEqual([{ id: 'AAA US' }, { id: 'TOTAL' }]);
  },
);

it.each(['name,id,weight\nAcme,AAA,0.5\nTotal Energy,Source Co,0.5', 'id,weight\nAAA,0.5\nSource Co,0.5'])(
  'takes no security for a footer: %j',
  async (content) => {
    expect((await read(content)).map(({ id }) => id)).toEqual(['AAA', 'Source Co']);
  },
);

it('reads the columns that a mapping names', async () => {
  expect(await read('Stock,Share %\nAAA,5', { map: ['id=Stock', 'weight=Share %'] })).toEqual([
    { id: 'AAA', weight: 0.05 },
  ]);
});

it.each([
  ['id,Allocation\nAAA,0.5', '--map weight=Allocation'],
  ['id,weight\nAAA,$5', 'line 2, column weight: 5 is in $'],
  ['id,weight\nAAA,much\nBBB,0.1\nBBB,0.2', /line 2, column weight.*line 4: "BBB" is given twice/s],
  ['id,weight\nAAA,0.5\n,0.5', 'line 3, column id: is empty'],
  ['id,weight\nAAA,#N/A', 'line 2, column weight'],
  ['weight\n0.5', 'must name the column id'],
  ['id,weight\n', 'lists no security'],
])('refuses %j', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
