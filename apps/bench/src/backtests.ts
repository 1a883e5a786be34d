import { join } from 'node:path';
import { writeBook } from '@plumbline/books';
import { bondBook, type BookFiles, equityBook } from '@plumbline/simulator';
import { type Comparison, inScratchFolder, sideBySide } from './measure';
import { measureProcess, PLUMBLINE } from './processes';

const ROUNDS = 5;

/** Whole `plumbline backtest` processes, against reading their files, and against a tenth of the securities. */
export async function backtests(): Promise<Comparison[]> {
  return [
    ...(await compare('500 stocks over twenty years', (part) =>
      equityBook({ seed: 1, baseDate: '2005-12-30', lastDate: '2025-12-31', stocks: 500 * part }),
    )),
    ...(await compare('10,000 bonds over a year', (part) =>
      bondBook({ seed: 1, baseDate: '2023-06-30', lastDate: '2024-06-28', bonds: 10_000 * part }),
    )),
  ];
}

function compare(what: string, bookOf: (part: number) => BookFiles): Promise<Comparison[]> {
  return inScratchFolder(async (folder) => {
    const [whole, tenth] = [join(folder, 'whole'), join(folder, 'tenth')];
    await writeBook(whole, bookOf(1));
    await writeBook(tenth, bookOf(0.1));
    let peak = 0;
    const backtest = (book: string): number => {
      const { milliseconds, mebibytes } = measureProcess(PLUMBLINE, 'backtest', book, '--out', join(folder, 'out'));
      peak = Math.max(peak, mebibytes);
      return milliseconds;
    };
    const split = (): number => measureProcess(join(__dirname, 'split-files.js'), whole).milliseconds;
    const reading = await sideBySide(ROUNDS, (side) => (side === 'measured' ? backtest(whole) : split()));
    const scaling = await sideBySide(ROUNDS, (side) => backtest(side === 'measured' ? whole : tenth));
    return [
      { what: `Back-test ${what}: against reading and splitting its files`, ...reading, atMost: 3 },
      { what: `Back-test ${what}: against a tenth of the securities`, ...scaling, atMost: 12 },
      { what: `Back-test ${what}: peak memory against 1 GiB`, measured: peak, baseline: 1024, unit: 'MiB', atMost: 1 },
    ];
  });
}
