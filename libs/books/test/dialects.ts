import { gzipSync } from 'node:zlib';
import { utils, write } from '@e965/xlsx';
import fc from 'fast-check';
import { encode } from 'iconv-lite';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const serialOf = (iso) => Date.parse(iso) / 86_400_000 + 25_569;

const DATES = {
  iso: (y, m, d) => `${y}-${m}-${d}`,
  compact: (y, m, d) => `${y}${m}${d}`,
  dmy: (y, m, d) => `${d}.${m}.${y}`,
  mdy: (y, m, d) => `${+m}/${+d}/${y}`,
  shortDmy: (y, m, d) => `${d}/${m}/${y.slice(2)}`,
  shortMdy: (y, m, d) => `${m}/${d}/${y.slice(2)}`,
  named: (y, m, d) => `${MONTHS[m - 1]} ${+d}, ${y}`,
  shortNamed: (y, m, d) => `${d}-${MONTHS[m - 1].slice(0, 3)}-${y.slice(2)}`,
  timed: (y, m, d) => `${y}-${m}-${d} 23:30:00-05:00`,
  serial: (y, m, d) => String(serialOf(`${y}-${m}-${d}`)),
};

const grouped = (text, separator, mark) =>
  text.replace(
    /^(-?\d+)\.?/,
    (all, whole) => whole.replace(/\B(?=(\d{3})+$)/g, separator) + (all.endsWith('.') ? mark : ''),
  );
const NUMBERS = {
  plain: (text) => text,
  comma: (text) => text.replace('.', ','),
  english: (text) => grouped(text, ',', '.'),
  german: (text) => grouped(text, '.', ','),
  french: (text) => `${grouped(text, '\u00a0', ',')} €`,
  dollars: (text) => grouped(text, ',', '.').replace(/^-?/, '$&$$'),
  exponent: (text) => Number(text).toExponential().toUpperCase(),
};

const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  marked: (text) => Buffer.from(`\uFEFF${text}`),
  utf16: (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  utf16be: (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  windows: (text) => encode(text, 'windows-1252'),
};

export const CHOICES = {
  container: ['text', 'xlsx', 'biff8'],
  delimiter: [',', ';', '\t', '|'],
  date: Object.keys(DATES),
  number: Object.keys(NUMBERS),
  encoding: Object.keys(ENCODINGS),
  end: ['\n', '\r\n', '\r'],
  ...Object.fromEntries(
    ['gzip', 'sep', 'title', 'footer', 'gaps', 'shouting', 'spaces', 'reversed', 'quoted'].map((name) => [
      name,
      [false, true],
    ]),
  ),
};

export const CLEAN = Object.fromEntries(Object.entries(CHOICES).map(([name, [first]]) => [name, first]));
export const anyDialect = fc.record(
  Object.fromEntries(Object.entries(CHOICES).map(([name, all]) => [name, fc.constantFrom(...all)])),
);

/** Writes clean rows, header first, as someone might have saved them. */
export function saved([header, ...data], dialect) {
  const isDate = (cell) => /^\d{4}-\d\d-\d\d$/.test(cell);
  const isNumber = (cell) => /^-?\d+(\.\d+)?$/.test(cell);
  const rows = [
    ...(dialect.title ? [['Daily figures, café edition'], ['As of', 'today'], []] : []),
    dialect.shouting ? header.map((name) => name.toUpperCase()) : header,
    ...(dialect.reversed ? data.toReversed() : data).flatMap((row) => (dialect.gaps ? [row, []] : [row])),
    ...(dialect.footer ? [[], ['Source: simulated; not for sale']] : []),
  ];
  let bytes;
  if (dialect.container === 'text') {
    const written = (cell) =>
      isDate(cell) ? DATES[dialect.date](...cell.split('-')) : isNumber(cell) ? NUMBERS[dialect.number](cell) : cell;
    const escaped = (cell) =>
      dialect.quoted || cell.includes(dialect.delimiter) ? `"${cell}"` : dialect.spaces ? ` ${cell} ` : cell;
    const lines = rows.map((row) => row.map(written).map(escaped).join(dialect.delimiter));
    bytes = ENCODINGS[dialect.encoding](
      [...(dialect.sep ? [`sep=${dialect.delimiter}`] : []), ...lines, ''].join(dialect.end),
    );
  } else {
    const typed = (cell) =>
      isDate(cell)
        ? { t: 'n', v: serialOf(cell), z: dialect.date === 'serial' ? 'General' : 'm/d/yy' }
        : isNumber(cell)
          ? Number(cell)
          : cell;
    const book = utils.book_new(utils.aoa_to_sheet([['Notes']]), 'About');
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows.map((row) => row.map(typed))), 'Data');
    bytes = write(book, { type: 'buffer', bookType: dialect.container });
  }
  return dialect.gzip ? gzipSync(bytes) : bytes;
}

/** A small clean file in each layout of a book. */
export const LAYOUTS = [
  'date,series,value\n2024-01-02,É,1234.5\n2024-01-23,É,-0.25',
  'time,series,value\n2024-01-02T15:25:00Z,A,1234.5\n2024-01-02T15:25:01Z,A,7',
  'calendar,date,kind,reason\nXNYS,2024-01-23,closed,Storm\nXNYS,2024-03-04,early_close,',
  'date,series,kind,reason,until\n2024-01-23,A,trading,Halt,2024-02-01\n2024-03-04,A,exchange,,ongoing',
  'date,id,company,sector,country,size,currency,shares,float,member\n2024-01-23,A,Acme,Banks,GB,large,GBX,1500000,0.85,true',
  'date,id,issuer,country,currency,coupon,frequency,day_count,accrual_start,maturity,face,sp,features\n2024-01-23,B,Acme,US,USD,4.25,2,30/360,2020-03-15,2055-03-15,500000000,BBB-,callable;sinking',
  'id,date,type,value\nB,2030-03-15,call,101.25\nB,2031-03-15,sink,10',
  'date,id,type,amount,ratio\n2024-01-23,A,dividend,12.5,\n2024-03-04,A,split,,2',
];
