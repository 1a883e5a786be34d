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
