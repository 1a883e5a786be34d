import { DAY_COUNTS, type DayCount } from '@plumbline/methodologies';
import { listed } from '@plumbline/refusal';
import { type CellType, date, meansNoValue, number } from './cells';

const percentage = number('a percentage from 0 to 100', (value) => value >= 0 && value <= 100);

/** A floater has none. */
export const coupon: CellType = { ...percentage, read: (text) => (meansNoValue(text) ? '' : percentage.read(text)) };

const NO_MATURITY = [
  /^(perp\.?|perpetual|undated)$/i,
  /^[29]999[-/.]?(12[-/.]?31|01[-/.]?01)([T ]00:00\S*)?$/,
  /^(31(st)?[-/. ]*(12|dec[a-z]*)|(12|dec[a-z]*)[-/. ]*31(st)?|0?1[-/.]0?1)[-/., ]*[29]999( 0?0:00\S*)?$/i,
  // 31 December 9999, as a spreadsheet's serial date.
  /^2958465$/,
];

/** Vendors give a perpetual a word, or a date that will never come. */
export function meansNoMaturity(text: string): boolean {
  return meansNoValue(text) || NO_MATURITY.some((pattern) => pattern.test(text));
}

export const maturity: CellType = {
  expected: date.expected,
  read: (text) => date.read(text) ?? (meansNoMaturity(text) ? '' : undefined),
};

/** ACT/ACT ISDA, 30E/360 ISDA and ACT/365L are left out on purpose: they count days in other ways. */
const OTHER_SPELLINGS: Readonly<Record<DayCount, readonly string[]>> = {
  '30/360': ['30/360 US', 'US 30/360', '30U/360', '30US/360', '30/360 SIA', '30/360 NASD', 'US (NASD) 30/360'],
  '30E/360': [
    ...['30/360 ICMA', '30/360 ISMA', 'ICMA 30/360', 'ISMA 30/360', '30E/360 ICMA', '30E/360 ISMA', '30S/360'],
    ...['30/360 European', 'European 30/360', '30/360E', 'Eurobond basis', '30E/360 Eurobond basis'],
  ],
  'ACT/ACT': ['A/A', 'ACT/ACT ICMA', 'ACT/ACT ISMA', 'ICMA ACT/ACT', 'ISMA ACT/ACT', 'ACT/ACT Bond'],
  'ACT/360': ['A/360'],
  'ACT/365': ['A/365', 'A/365F', 'A/365 Fixed', 'ACT/365F', 'ACT/365 Fixed'],
};

const plain = (text: string): string =>
  text
    .toUpperCase()
    .replaceAll('ACTUAL', 'ACT')
    .replace(/[\s_()./-]/g, '');

const BY_PLAIN_FORM: ReadonlyMap<string, DayCount> = new Map(
  DAY_COUNTS.flatMap((each) => [each, ...OTHER_SPELLINGS[each]].map((spelling) => [plain(spelling), each])),
);

export const dayCount: CellType = {
  expected: listed(DAY_COUNTS, 'or'),
  read: (text) => BY_PLAIN_FORM.get(plain(text)),
};
