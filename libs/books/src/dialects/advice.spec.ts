import { utils, write } from '@e965/xlsx';
import { sourcesOf } from '../../test/files';
import { MarketData } from '../market-data/market-data';
import { checkSimilarNames } from '../market-data/similar-names';
import { readTargets } from '../targets-file';

const S = { series: 'S' };
const BOOK = { isWholeBook: true };
/** What `backtest` and `load` take. */
const OF_A_BOOK = ['dateOrder', 'decimal', 'fractions', 'zone', 'sheet', 'ignore', 'distinctNames'];
const [LISTS, FLAGS] = [
  ['map', 'where', 'ignore'],
  ['ticks', 'distinctNames'],
];
const OPTION = String.raw`--[a-z-]+(?: (?:"[^"]*"|[^\s,;]*[^\s,;.]))?`;

/** Each way out that a message offers, as what it does to the options. Options that stand together make one way. */
function waysOut(message) {
  const choices = (pattern, name) =>
    [...(pattern.exec(message)?.[1].matchAll(/"([^"]*)"/g) ?? [])].map(([, each]) => [[name, each]]);
  const orders = /fits (.*)\. Say which with --date-order/.exec(message)?.[1].match(/[dmy]{3}/g) ?? [];
  const spelt = [
    ...message.matchAll(new RegExp(`(leave out --series(?: and add |(?! and)))?((?:${OPTION})(?: ${OPTION})*)?`, 'g')),
  ]
    .filter(([all]) => all !== '' && !/^--(column|sheet|date-order|zone):?$/.test(all))
    .map(([, leftOut, text = '']) => [
      ...(leftOut ? [['series', undefined]] : []),
      ...[...text.matchAll(/--([a-z-]+)(?: (?!--)("[^"]*"|\S+))?/g)].map(([, flag, value = 'S']) => {
        const name = flag.replace(/-./g, ([, letter]) => letter.toUpperCase());
        return [
          name,
          FLAGS.includes(name) ||
            value.replaceAll('"', '').replace('YYYY-MM-DD', '2024-06-03').replace(':=VALUE', ':=S'),
        ];
      }),
    ]);
  return [
    ...choices(/--column: (.*)/, 'column'),
    ...choices(/name one of (.*) with --sheet/, 'sheet'),
    ...orders.map((each) => [['dateOrder', each]]),
    ...spelt,
  ];
}

/** Follows every way out, and then those of the next message, until the file is read. */
async function follow(read, options, said = []) {
  const message = await read(options).then(
    () => undefined,
    (error) => error.message,
  );
  if (message === undefined) return said.length;
  const ways = waysOut(message);
  expect({ options, message, isNew: !said.includes(message), hasWay: ways.length > 0 }).toMatchObject({
    isNew: true,
    hasWay: true,
    message,
    options,
  });
  for (const way of ways) {
    const isAlone = /import it by itself/.test(message) && way.some(([name]) => !OF_A_BOOK.includes(name));
    const next = { ...options, ...(isAlone && { isWholeBook: false }) };
    for (const [name, value] of way) {
      if (next.isWholeBook) expect([message, OF_A_BOOK]).toEqual([message, expect.arrayContaining([name])]);
      next[name] = LISTS.includes(name) ? [...(next[name] ?? []), value] : value;
    }
    await follow(read, next, [...said, message]);
  }
  return 1;
}

const sheets = utils.book_new(utils.aoa_to_sheet([['About']]), 'Notes');
for (const name of ['One', 'Two']) utils.book_append_sheet(sheets, utils.aoa_to_sheet([['2024-01-02', 1]]), name);

const FILES = [
  ['Date,Close\n01/02/2024,1', {}],
  ['Date;Close\n2024-01-02;1,234', S],
  ['Date,Bid,Ask\n2024-01-02,1,2', {}],
  ['Date,Close,Close\n2024-01-02,1,2', S],
  ['Date,Close,Close\n2024-01-02,1,2', BOOK],
  ['Date,Bid,Ask\n2024-01-02,1,2', { column: 'Mid' }],
  [`Date,${'A long heading '.repeat(9)}1,${'A long heading '.repeat(9)}2\n2024-01-02,1,2`, S],
  ['Price,Close,Close,Open,Open\nTicker,A,B,A,B\nDate,,,,\n2024-01-02,1,2,3,4', S],
  ['Date,A,,Date,B\n2024-01-02,1,,2024-01-05,2', { allColumns: true }],
  ['Date,A,,Date,B\n2024-01-02,1,,2024-01-05,2', BOOK],
  [write(sheets, { type: 'buffer', bookType: 'xlsx' }), S],
  ['Date,Close\n2024-04-07T23:00:00Z,1', S],
  ['Time,Price\n2024-04-06T05:00:00+09:00,1', S],
  ['date,series,value\n2024-04-07T23:00:00Z,A,1', BOOK],
  ['Time,Price\n2024-04-02 10:00,1\n2024-04-02 11:00,2', S],
  ['time,close\n1712012400,1\n1712098800,2', S],
  ["Date,Close\n2024-01-02,108'165", S],
  ['date,series,value\n2024-01-02,B,99-164', BOOK],
  ['date,id,type,amount,Our notes,By\n2024-01-02,A,dividend,1,Late,Desk', {}],
  ['date,id,type,amount,Our notes\n2024-01-02,A,dividend,1,Late', BOOK],
  ['date,series,value,source\n2024-01-02,A,1,Desk', BOOK],
  ['Ex Date,id,type,amount\n2024-01-02,A,dividend,1', {}],
  ['calendar,date,knid\nXNYS,2024-01-02,closed', BOOK],
  ['date,id,NAV\n2024-01-02,A,1\n2024-01-02,B,2', {}],
  ['Date,Symbol,Close\n2024-01-02,A,1\n2024-01-03,B,2', S],
  ['Date,Code,Close\n2024-01-02,7203,1\n2024-01-03,6758,2', S],
  ['Date,Code,Close\n2024-01-02,7203,1\n2024-01-03,6758,2', {}],
  ['Date,Ticker,NAV\n2024-01-02,A,1\n2024-01-03,B,2', {}],
  ['Date,Ticker,NAV\n2024-01-02,A,1\n2024-01-02,B,2', BOOK],
  ['Date,Symbol,Close\n2024-01-02,A,1\n2024-01-02,B,2', S],
  ['Date,Ticker,ISIN,Close\n2024-01-02,A,X1,1\n2024-01-03,A,X2,2', {}],
  ['Symbol,Series,Close,Date\nA,EQ,1,2024-01-02\nA,N1,2,2024-01-02', {}],
  ['Ticker,Price,Maturity\nA,1,2030-01-15\nB,2,2031-01-15', {}],
  ['Date,Rate Type,Rate\n2024-01-02,EFFR,1\n2024-01-02,SOFR,2', {}],
  ['Ticker,Price\nA,1\nB,2', {}],
  ['Date,Dividends\n2024-01-02,0.31', {}],
  ['Date,Dividends\n2024-01-02,0.31', BOOK],
  ['Ex/EFF Date,Type,Cash Amount,Payment Date\n02/13/2024,Cash,$0.25,02/15/2024', S],
  ['date,symbol,action,value\n2024-02-12,A,DIVIDEND,0.31\n2024-03-12,A,SPLIT,2', {}],
  ['date,series,value\n2024-01-02,AAA,1\n2024-01-03,aaa,2', BOOK],
];

it.each(FILES)('reads a file with each option that its refusal suggests: %#', async (content, options) => {
  const sources = sourcesOf({ file: content });
  const read = async (given) => {
    const data = await MarketData.read(sources, undefined, given);
    if (!given.distinctNames) checkSimilarNames(data);
    expect(data.files[0].rows).toBeGreaterThan(0);
  };
  expect(await follow(read, options)).toBe(1);
});

it.each(['id,Old weight,Allocation\nA,0.1,0.2', 'id;weight\nA;0,125\nB;1,000', 'id,% of fund\nA,5'])(
  'reads weights with each option that their refusal suggests: %j',
  async (content) => {
    const [source] = sourcesOf({ file: content });
    await follow((options) => readTargets(source, options), {});
  },
);
