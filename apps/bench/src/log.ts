import { Deployment } from './deployment';
import { emmettStore } from './emmett';
import { type Comparison, millisecondsOf, sideBySide } from './measure';
import { fill, ourStore } from './notes';

const ROUNDS = 7;
const EVENTS_READ = 100_000;

/** At least one and a half times the rate is at most two thirds of the time. */
export function log(): Promise<Comparison[]> {
  return Deployment.run(async ({ postgres }) => {
    const stores = { measured: await ourStore(postgres.url), baseline: await emmettStore(postgres.url) };
    try {
      const single = await sideBySide(ROUNDS, (side) => millisecondsOf(() => fill(stores[side], 1000, 1)));
      const batches = await sideBySide(ROUNDS, (side) => millisecondsOf(() => fill(stores[side], 40, 500)));
      const streams = {
        measured: await fill(stores.measured, EVENTS_READ / 500, 500),
        baseline: await fill(stores.baseline, EVENTS_READ / 500, 500),
      };
      const reading = await sideBySide(ROUNDS, (side) =>
        millisecondsOf(async () => {
          if ((await stores[side].read(streams[side])) !== EVENTS_READ) throw new Error('A read lost events');
        }),
      );
      return [
        { what: '1,000 single appends: against Emmett', ...single, atMost: 1 / 1.5 },
        { what: '40 appends of 500 events: against Emmett', ...batches, atMost: 1 / 1.5 },
        { what: 'Read 100,000 events: against Emmett', ...reading, atMost: 1 / 1.5 },
      ];
    } finally {
      await Promise.all([stores.measured.close(), stores.baseline.close()]);
    }
  });
}
