import { join } from 'node:path';
import { folderOf } from '../../../libs/books/test/files';
import { sheetOf } from '../../../libs/books/test/sheets';
import { firstColumns, linesOf, Shell } from './shell';

const holdings = (date, shares) => [
  `Holdings as of,"${date}"`,
  '',
  'Ticker,Name,Sector,Asset Class,Shares,Location,Currency',
  `AAA,Acme,Banks,Equity,"${shares}",United Kingdom,GBp`,
  '-,Cash,-,Cash,-,-,-',
];
const damaged = sheetOf(
  [
    ['Date', 'Close'],
    ['2024-06-03', 1],
  ],
  'biff8',
);
// The record that gives the sheet's dimensions becomes one of no known type.
damaged.writeUInt16LE(0x0f0f, damaged.lastIndexOf(Buffer.from([0x00, 0x02, 0x0e, 0x00])));

const folder = folderOf({
  'monday.csv': holdings('Jun 03, 2024', '1,500.00'),
  'tuesday.csv': holdings('Jun 04, 2024', '1,600.00'),
  'closes.xlsx': sheetOf([
    ['Symbol', 'Date', 'Close', 'Volume'],
    ['AAA', '2024-06-03', 1000, 5],
    ['BBB', '2024-06-03', 20, 6],
  ]),
  'damaged.xls': damaged,
  'pounds.csv': 'Date,Dividends\n2024-06-04,£0.50',
  'lower.csv': 'date,series,value\n2024-06-04,bbb,21',
  'new.csv': 'date,series,value\n2024-06-04,ccc,1',
  'meant.csv': 'date,series,value\n2024-06-04,CCC,1',
  'bad.csv': 'date,series,value\n2024-06-04,BBB,x\n2024-06-31,BBB,1',
});
const at = (name) => join(folder, name);
const shell = new Shell();
const refusal = async (...args) => {
  const { status, stderr } = await shell.run(...args);
  expect(status).toBe(1);
  return stderr;
};

beforeAll(async () => {
  await shell.serve();
  await shell.out(
    ...['mappings', 'save', 'fund', '--where', 'Asset Class=Equity', '--map', 'date=Holdings as of'],
    ...['--map', 'id=Ticker,company=Name,country=Location,size:=large,float:=1,member:=true'],
  );
  await shell.out('import', at('monday.csv'), '--mapping', 'fund');
  await shell.out('import', at('closes.xlsx'));
});

it('reads each day by a saved mapping, which the command may amend, until it is removed', async () => {
  const args = ['import', at('tuesday.csv'), '--mapping', 'fund', '--map', 'size:=mid', '--dry-run'];
  const [{ rows, reading }] = JSON.parse(await shell.out(...args, '--json'));
  expect(rows).toMatchObject([{ line: 4, fields: { date: '2024-06-04', id: 'AAA', size: 'mid', shares: '1600.00' } }]);
  expect(reading).toContain('by the mapping fund');
  expect(await shell.out('log', '--stream', 'mappings')).toContain('Saved the mapping fund: --map');

  const before = (await shell.out('log', '--head')).trim();
  await shell.out('mappings', 'remove', 'fund');
  expect(await refusal(...args)).toContain('there is no mapping "fund"');
  expect(firstColumns(await shell.out('mappings', '--known-at', before), 1)).toEqual(['name', 'fund']);
});

it("shows each column's role and the rows in a dry run, apart from the report", async () => {
  const { stdout, stderr } = await shell.run('import', at('closes.xlsx'), '--dry-run');
  expect(linesOf(stdout)).toHaveLength(2);
  expect(linesOf(stderr).slice(1, 10)).toEqual([
    '  column  heading  role    note',
    '       1  Symbol   series',
    '       2  Date     date',
    '       3  Close    value   decimal point',
    '       4  Volume   none    not read',
    'Its first and last rows:',
    '  line  date        series  value',
    '     2  2024-06-03  AAA      1000',
    '     3  2024-06-03  BBB        20',
  ]);
});

it('checks a unit against the quote unit on record', async () => {
  expect(await refusal('import', at('pounds.csv'), '--series', 'AAA')).toContain(
    'quoted in pence (GBX); write it as 50',
  );
});

it('refuses a second spelling of a recorded name, unless told, or that one was reversed', async () => {
  expect(await refusal('import', at('lower.csv'))).toContain('"bbb" differs only by letter case or spacing from "BBB"');
  await shell.out('import', at('lower.csv'), '--distinct-names');
  await shell.out('import', at('lower.csv'));

  const [{ position }] = JSON.parse(await shell.out('import', at('new.csv'), '--json'));
  expect(await refusal('import', at('meant.csv'))).toContain('from "ccc", which is on record');
  await shell.out('reverse', String(position), '--reason', 'Misspelt');
  await shell.out('import', at('meant.csv'));
});

it('gives each bad row a line', async () => {
  expect(linesOf(await refusal('import', at('bad.csv'))).map((line) => /line \d/.exec(line)?.[0])).toEqual([
    'line 2',
    undefined,
    'line 3',
  ]);
});

it("prints nothing of the spreadsheet library's own", async () => {
  const { stdout, stderr } = await new Shell().run('backtest', folderOf({ 'a.xls': damaged }), '--out', at('out'));
  expect([stdout, linesOf(stderr)]).toEqual(['', [expect.stringMatching(/^plumbline: /)]]);
});
