import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RebuildReport } from '@plumbline/indexes';
import { bondBook, type BookFiles, equityBook, fleetBook, volatilityBook } from '@plumbline/simulator';
import { Deployment } from './deployment';
import { type Comparison, millisecondsOf, sideBySide } from './measure';
import { measureProcess, PLUMBLINE } from './processes';
import { load } from './with-platform';

const ROUNDS = 3;
const BOOKS: Readonly<Record<string, () => BookFiles>> = {
  'five volatility indexes over twenty years': () =>
    volatilityBook({ seed: 1, baseDate: '2005-09-30', lastDate: '2025-12-31' }),
  '500 stocks over ten years': () =>
    equityBook({ seed: 1, baseDate: '2015-12-31', lastDate: '2025-12-31', stocks: 500 }),
  '3,000 bonds over a year': () => bondBook({ seed: 1, baseDate: '2023-06-30', lastDate: '2024-06-28', bonds: 3000 }),
  '1,000 indexes over half a year': () =>
    fleetBook({ seed: 1, baseDate: '2025-06-30', lastDate: '2025-12-31', indexes: 1000 }),
};

/** `rebuild`, which also recalculates every level, against a whole `plumbline backtest` process. */
export async function rebuilds(): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  for (const [what, bookOf] of Object.entries(BOOKS)) {
    const times = await Deployment.run(async (deployment) => {
      const [client, book] = [deployment.clientOf(await deployment.add('api')), join(deployment.folder, 'book')];
      await load(client, book, bookOf());
      await client.command('publications', {});
      const rebuild = async (): Promise<void> => {
        const [difference] = (await client.command<RebuildReport>('rebuilds')).differences;
        if (difference) throw new Error(difference);
      };
      const backtest = async (): Promise<number> => {
        const { milliseconds } = measureProcess(PLUMBLINE, 'backtest', book, '--out', join(deployment.folder, 'out'));
        // That blocked this process, which must now notice any idle connection that the API has closed meanwhile.
        await sleep(100);
        return milliseconds;
      };
      return sideBySide(ROUNDS, (side) => (side === 'measured' ? millisecondsOf(rebuild) : backtest()));
    });
    comparisons.push({ what: `Rebuild ${what}: against its back-test`, ...times, atMost: 3 });
  }
  return comparisons;
}
