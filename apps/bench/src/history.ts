import { isoDate, toDay } from '@plumbline/calendar';
import type { ObservationView } from '@plumbline/market-data';
import { builtInCalendar, openDays, volatilityBook } from '@plumbline/simulator';
import type { Client } from '../../cli/src/client';
import { type Comparison, millisecondsOf, sideBySide } from './measure';
import { withPlatform } from './with-platform';

const LAST_DATE = '2025-12-31';
const BACKLOG_END = '2025-09-30';
const TICKERS = ['IIQQQ15', 'NXQR40', 'NXQR404', 'SPFEVCI', 'SPFEVCID'];

/** Whether a day costs more after twenty years of history than after two. */
export function history(): Promise<Comparison[]> {
  const bookFrom = (baseDate: string): ReturnType<typeof volatilityBook> =>
    volatilityBook({ seed: 1, baseDate, lastDate: LAST_DATE });
  return withPlatform(bookFrom('2005-09-30'), (measured) =>
    withPlatform(bookFrom('2023-09-29'), (baseline) => compare({ measured, baseline })),
  );
}

async function compare(clients: Readonly<Record<'measured' | 'baseline', Client>>): Promise<Comparison[]> {
  for (const client of Object.values(clients)) await client.command('publications', { to: BACKLOG_END });
  const dates = openDays(builtInCalendar('XNYS'), toDay(BACKLOG_END) + 1, LAST_DATE).map(isoDate);

  const publishing = await sideBySide(dates.length, (side, round) =>
    millisecondsOf(() => clients[side].command('publications', { to: dates[round] })),
  );
  const explaining = (date: (round: number) => string | undefined): ReturnType<typeof sideBySide> =>
    sideBySide(31, (side, round) =>
      millisecondsOf(async () => {
        for (const ticker of TICKERS) await clients[side].get(`levels/${ticker}/${date(round) ?? ''}/explanation`);
      }),
    );
  // Each correction is undone again, which closes its restatement, so that every round starts alike.
  const previewing = await sideBySide(15, async (side, round) => {
    const [client, date = ''] = [clients[side], dates.at(-5)];
    const [{ value } = { value: '' }] = await client.list<ObservationView>('observations', {
      series: 'NDXNQER',
      from: date,
      to: date,
    });
    const correct = (text: string): Promise<unknown> => {
      const form = new FormData();
      form.append('file', new Blob([`date,series,value\n${date},NDXNQER,${text}`]), 'correction.csv');
      return client.command('imports', form, { reason: 'Benchmark' });
    };
    const milliseconds = await millisecondsOf(async () => {
      await correct((Number(value) * 1.01).toFixed(4));
      await client.get(`proposals/NXQR40-${round + 1}`);
    });
    await correct(value);
    return milliseconds;
  });
  return [
    {
      what: 'Correct a price of last week, and read its preview: twenty years against two',
      ...previewing,
      atMost: 1.5,
    },
    { what: 'Publish one more day of five indexes: twenty years against two', ...publishing, atMost: 1.5 },
    {
      what: 'Explain a day that was published alone: twenty years against two',
      ...(await explaining((round) => dates[round])),
      atMost: 1.5,
    },
    {
      what: 'Explain the last day of a backlog: twenty years against two',
      ...(await explaining(() => BACKLOG_END)),
      atMost: 1.5,
    },
  ];
}
