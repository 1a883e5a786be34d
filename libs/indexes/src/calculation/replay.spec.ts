import { isoDate, toDay } from '@plumbline/calendar';
import { NO_FACTS, seriesColumns } from '@plumbline/engine';
import { Refusal } from '@plumbline/refusal';
import { replay } from './replay';

const FIRST = toDay('2024-01-01');

/** Day n is imported at position 10n and published at 10n + 1. */
const publications = [1, 2, 3, 4, 5].map((n) => ({
  ...{ position: 10 * n + 1, inputsAt: 10 * n, follows: n === 1 ? 0 : 10 * n - 9 },
  ...{ from: isoDate(FIRST + n), to: isoDate(FIRST + n) },
}));
const onTime = [1, 2, 3, 4, 5].map((n) => ({ key: FIRST + n, value: n, position: 10 * n }));

/** The days of each run that was accepted. */
async function runsOf({ late = [], records = [], withdrawals = [], check = () => undefined }) {
  const source = {
    rulesOf: () => ({}) as never,
    factsFor: (_rules, _previous, through, { knownAt }) => {
      const seen = (points) =>
        seriesColumns(points.filter(({ key, position }) => key <= through && position <= knownAt));
      const series = new Map(Object.entries({ A: seen(onTime), B: seen(late) }));
      return { ...NO_FACTS, series, records: { equities: records.filter(({ position }) => position <= knownAt) } };
    },
    withdrawalsBetween: (after, through) => withdrawals.filter((each) => each > after && each <= through),
    run: ({ through }) => ({ states: [{ day: through }] }) as never,
  };
  const runs = [];
  for await (const { stretch } of replay(publications, source, { opening: () => undefined, check }))
    runs.push(stretch.map(({ inputsAt }) => inputsAt / 10).join(''));
  return runs;
}

it('runs days together whose inputs each came in time', async () => {
  expect(await runsOf({})).toEqual(['12345']);
});

it('shows no day a value, a record or a cancellation that came after it was published', async () => {
  expect(await runsOf({ late: [{ key: FIRST + 2, value: 1, position: 25 }] })).toEqual(['12', '345']);
  const announced = { date: isoDate(FIRST + 9), announced: isoDate(FIRST + 3) };
  expect(await runsOf({ records: [{ fields: announced, position: 35 }] })).toEqual(['123', '45']);
  expect(await runsOf({ withdrawals: [45] })).toEqual(['1234', '5']);
});

it('runs each day on its own facts if a shared run differs, and fails only if that does', async () => {
  const differs = () => {
    throw new Refusal('conflict', 'differs');
  };
  expect(await runsOf({ check: ({ isExact }) => isExact || differs() })).toEqual(['1', '2', '3', '4', '5']);
  await expect(runsOf({ check: differs })).rejects.toThrow('differs');
});
