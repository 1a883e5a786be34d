import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { KeyView } from '@plumbline/audit';
import { writeBook } from '@plumbline/books';
import { equityBook } from '@plumbline/simulator';
import { type Comparison, inScratchFolder, sideBySide } from './measure';
import { measureProcess, PLUMBLINE } from './processes';
import { withPlatform } from './with-platform';

const ROUNDS = 5;
const PERIOD = { from: '2012-12-31', to: '2022-12-30' };

/** A whole `plumbline verify FILE` process, against a whole `plumbline backtest` of the same index. */
export function extracts(): Promise<Comparison[]> {
  return inScratchFolder(async (folder) => {
    const [book, file] = [join(folder, 'book'), join(folder, 'extract.zip')];
    const files = equityBook({ seed: 1, baseDate: PERIOD.from, lastDate: PERIOD.to, stocks: 100 });
    await writeBook(book, files);
    const key = await withPlatform(files, async (client) => {
      await client.command('publications', {});
      await writeFile(file, await client.download('indexes/IIBBLP/extract', PERIOD));
      return (await client.list<KeyView>('keys'))[0]?.key ?? '';
    });
    let peak = 0;
    const times = await sideBySide(ROUNDS, (side) => {
      if (side === 'baseline')
        return measureProcess(PLUMBLINE, 'backtest', book, '--index', 'IIBBLP', '--out', join(folder, 'out'))
          .milliseconds;
      const { milliseconds, mebibytes } = measureProcess(PLUMBLINE, 'verify', file, '--key', key);
      peak = Math.max(peak, mebibytes);
      return milliseconds;
    });
    const what = 'Verify an extract of 100 stocks over ten years';
    return [
      { what: `${what}: against its back-test`, ...times, atMost: 3 },
      { what: `${what}: peak memory against 1 GiB`, measured: peak, baseline: 1024, unit: 'MiB', atMost: 1 },
    ];
  });
}
