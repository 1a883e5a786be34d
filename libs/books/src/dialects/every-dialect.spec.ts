import { isoDate } from '@plumbline/calendar';
import { Refusal } from '@plumbline/refusal';
import fc from 'fast-check';
import { anyDialect, CHOICES, CLEAN, LAYOUTS, saved } from '../../test/dialects';
import { read } from '../../test/read';

const rowsOf = (text) => text.split('\n').map((line) => line.split(','));

it.each(LAYOUTS)('reads a book layout the same in each way of saving it: %#', async (text) => {
  const clean = await read(text);
  expect(clean).toHaveLength(rowsOf(text).length - 1);
  for (const [name, choices] of Object.entries(CHOICES)) {
    for (const choice of choices) {
      const dialect = { ...CLEAN, [name]: choice };
      const bytes = saved(rowsOf(text), dialect);
      // 15/03/30 and 15/03/31 could be two days of March 2015, and the refusal must say so.
      const settled = (error) =>
        choice === 'shortDmy' && /fits dmy and ymd/.test(error.message)
          ? read(bytes, { dateOrder: 'dmy' })
          : String(error);
      expect([name, choice, await read(bytes).catch(settled)]).toEqual([name, choice, clean]);
    }
  }
});

it('reads a table in any dialect as the same values, or names the ambiguity, and never as others', async () => {
  const value = fc
    .tuple(fc.integer({ min: -99_999_999, max: 99_999_999 }), fc.integer({ min: 0, max: 4 }))
    .map(([digits, places]) => (digits / 10 ** places).toFixed(places));
  const table = fc.record({
    first: fc.integer({ min: 0, max: 19_000 }),
    values: fc.array(value, { minLength: 1, maxLength: 20 }),
    isVendor: fc.boolean(),
  });
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(table, anyDialect, async ({ first, values, isVendor }, dialect) => {
      // With commas between cells, a lone 1.234 is a clean file's decimal, so no reader could take it for thousands.
      fc.pre(
        !(dialect.delimiter === ',' && dialect.number === 'german' && values.every((text) => /^-?\d{1,6}$/.test(text))),
      );
      const rows = values.map((text, at) =>
        isVendor ? [isoDate(first + at), '7', text] : [isoDate(first + at), 'A', text],
      );
      const header = isVendor ? ['Date', 'Volume', 'Close'] : ['date', 'series', 'value'];
      const result = await read(saved([header, ...rows], dialect), isVendor ? { series: 'A' } : {}).catch(
        (error) => error,
      );
      if (result instanceof Refusal && /is ambiguous.*--(date-order|decimal)/.test(result.message)) refused++;
      else expect(result).toEqual(rows.map(([date, , text]) => `${date} A ${Number(text)}`));
    }),
    { seed: 7, numRuns: 600 },
  );
  expect(refused).toBeGreaterThan(0);
  expect(refused).toBeLessThan(90);
});

it('answers any damaged file with values or a refusal', async () => {
  // The spreadsheet library would print the records of a damaged file that it does not know.
  const complaints = jest.spyOn(console, 'error').mockImplementation(() => undefined);
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",;\n.-0')))), {
    maxLength: 6,
  });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...LAYOUTS, 'Date,Close\n2024-01-23,1.5'),
      anyDialect,
      edits,
      fc.option(fc.nat()),
      async (text, dialect, changes, cut) => {
        const bytes = Buffer.from(saved(rowsOf(text), dialect));
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
        const result = await read(bytes.subarray(0, cut === null ? undefined : cut % bytes.length), {
          isWholeBook: true,
        }).catch((error) => error);
        if (!Array.isArray(result)) expect(result).toBeInstanceOf(Refusal);
      },
    ),
    { seed: 8, numRuns: 600 },
  );
  const said = complaints.mock.calls.map(([message]) => String(message));
  complaints.mockRestore();
  expect(said).toEqual([]);
});
