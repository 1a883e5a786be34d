import type { Envelope } from '@plumbline/event-log';
import { LevelsPublished } from '@plumbline/indexes';
import { Client } from 'pg';
import type { Acknowledged } from './workload';

/** Reads the stored events themselves, past every projection, and holds them against what was acknowledged. */
export async function checkLog(databaseUrl: string, { imports, votes, publications }: Acknowledged): Promise<void> {
  const client = new Client({ connectionString: databaseUrl });
  await client.connect();
  const { rows } = await client
    .query<{ text: string }>("select text from plumbline.events where type <> 'SeriesStaged' order by position")
    .finally(() => client.end());
  const events = rows.map(({ text }) => JSON.parse(text) as Envelope);
  const of = (commandId: string, type: string): Envelope[] =>
    events.filter((event) => event.type === type && event.cause.id === commandId);
  const expect = (what: string, found: number, acknowledged: number): void => {
    if (found !== acknowledged)
      throw new Error(`${acknowledged} ${what} were acknowledged, and the log holds ${found}`);
  };

  for (const [id, files] of imports) expect(`files of ${id}`, of(id, 'FileImported').length, files);
  for (const id of votes) expect(`votes of ${id}`, of(id, 'VoteCast').length, 1);
  for (const [id, days] of publications)
    expect(
      `days of ${id}`,
      LevelsPublished.among(of(id, LevelsPublished.name)).flatMap(({ data }) => data.levels).length,
      days,
    );
  const published = new Set<string>();
  for (const { ticker, date } of LevelsPublished.among(events).flatMap(({ data }) => data.levels)) {
    if (published.has(ticker + date)) throw new Error(`${ticker} was published twice for ${date}`);
    published.add(ticker + date);
  }
}
