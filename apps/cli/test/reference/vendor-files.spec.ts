import { Shell } from '../shell';
import { reference, rowsIn, rowsOf } from './reference';

const shell = new Shell();
beforeAll(() => shell.serve());

it.each(rowsIn(reference('expected', 'vendor-files.csv')))(
  'imports $file as it was downloaded',
  async ({ file, column, ...expected }) => {
    await shell.out(
      'import',
      reference('data', 'vendor-files', file),
      '--series',
      file,
      ...(column ? ['--column', column] : []),
    );
    const rows = rowsOf(await shell.out('observations', file));
    expect([rows.length, rows[0].date, Number(rows[0].value), rows.at(-1).date, Number(rows.at(-1).value)]).toEqual([
      Number(expected.rows),
      expected.first_date,
      Number(expected.first_value),
      expected.last_date,
      Number(expected.last_value),
    ]);
    expect(rows.reduce((sum, { value }) => sum + Number(value), 0)).toBeCloseTo(Number(expected.sum), 2);
  },
);

it("makes bonds and their prices of a fund's holdings", async () => {
  const file = reference('data', 'bonds', 'ishares_LQD_2025-12.csv');
  const options = ['--where', 'Asset Class=Fixed Income', '--map', 'date:=2025-12-17,id=ISIN', '--json'];
  const terms = 'issuer=Name,country=Location,accrual_start=Accrual Date,face=Par Value,frequency:=2,day_count:=30/360';
  const reports = [
    await shell.out('import', file, ...options, '--map', terms),
    await shell.out('import', file, ...options),
  ];
  // The data's notes give its count of bonds.
  expect(reports.flatMap((text) => JSON.parse(text))).toMatchObject([
    { kind: 'bonds', added: 3002 },
    { kind: 'observations', added: 3002 },
  ]);
  expect(rowsOf(await shell.out('observations', 'US03522AAJ97'))).toMatchObject([
    { date: '2025-12-17', value: '92.74' },
  ]);
});
