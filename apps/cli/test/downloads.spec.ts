import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILT_IN_CALENDARS, Calendar, isoDate, toDay } from '@plumbline/calendar';
import { Random } from '@plumbline/simulator';
import { CLEAN, saved } from '../../../libs/books/test/dialects';
import { folderOf } from '../../../libs/books/test/files';
import { firstColumns, linesOf, Shell } from './shell';

const page = readFileSync('docs/reference/downloads.md', 'utf8');
const blocksOf = (language) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\n([^\`]+)`, 'g'))].map(([, text]) => text);

it("publishes from two downloads by the manual's recipe, with the levels that clean files give", async () => {
  const [calendar, random] = [new Calendar('XNYS', BUILT_IN_CALENDARS.get('XNYS')), new Random(3)];
  const days = [];
  for (let [day, price] = [toDay('2024-01-02'), 4000]; day <= toDay('2024-06-28'); day = calendar.next(day))
    days.push([isoDate(day), (price *= 1 + 0.01 * random.normal()).toFixed(2), random.between(5, 5.5).toFixed(2)]);
  const [mine, funded] = blocksOf('json');
  const downloads = folderOf({
    'prices.csv': saved([['Date', 'Close/Last', 'Volume'], ...days.map(([date, price]) => [date, price, '100'])], {
      ...CLEAN,
      date: 'mdy',
      number: 'dollars',
      reversed: true,
    }),
    'rates.csv': saved([['Datum', 'Satz'], ...days.map(([date, , rate]) => [date, rate])], {
      ...CLEAN,
      delimiter: ';',
      date: 'dmy',
      number: 'comma',
      title: true,
    }),
    'mine.json': mine,
    'funded.json': funded,
  });

  const shell = new Shell();
  await shell.serve();
  const printed = [];
  for (const line of linesOf(blocksOf('sh')[0]))
    printed.push(
      await shell.out(
        ...line
          .split(' ')
          .slice(1)
          .map((word) => (word.includes('.') ? join(downloads, word) : word)),
      ),
    );
  expect(printed[0]).toContain('column Close/Last as UNDERLYING; dates as mdy; decimal point');

  const book = folderOf({
    'all.csv': [
      'date,series,value',
      ...days.flatMap(([date, price, rate]) => [`${date},UNDERLYING,${price}`, `${date},RATE,${rate}`]),
    ],
    'indexes/mine.json': mine,
    'indexes/funded.json': funded,
  });
  await shell.out('backtest', book, '--out', shell.file('out'));
  expect(firstColumns(printed.at(-1), 3)).toEqual(linesOf(readFileSync(shell.file('out', 'levels.csv'), 'utf8')));
  expect(linesOf(printed.at(-1))).toHaveLength(1 + 2 * 19);
});

it("prints the manual's dry run of a saved mapping", async () => {
  const [shell, file] = [new Shell(), join(folderOf({ 'holdings.csv': blocksOf('csv')[0] }), 'holdings.csv')];
  const [save, dryRun] = linesOf(blocksOf('sh')[1].replaceAll('\\\n', '')).map((line) =>
    line
      .match(/"[^"]*"|\S+/g)
      .slice(1)
      .map((word) => (word === 'holdings.csv' ? file : word.replaceAll('"', ''))),
  );
  await shell.serve();
  await shell.out(...save);
  expect((await shell.run(...dryRun)).stderr).toContain(blocksOf('text')[0]);
});
