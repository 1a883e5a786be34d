import type { BookFiles } from '@plumbline/simulator';
import type { Client } from '../../cli/src/client';
import { millisecondsOf } from './measure';
import { load } from './with-platform';

/**
 * Loads a book as far as its base date, and then does what an administrator does: imports each day's rows of every
 * file, and publishes the day. Returns how long each publication took.
 */
export async function liveDayByDay(
  client: Client,
  folder: string,
  book: BookFiles,
  baseDate: string,
): Promise<number[]> {
  const opening: BookFiles = new Map(book);
  const days = new Map<string, Map<string, string[]>>();
  for (const [name, [header = '', ...rows]] of book) {
    if (!name.endsWith('.csv')) continue;
    opening.set(name, [header, ...rows.filter((row) => dateOf(row) <= baseDate)]);
    for (const row of rows.filter((each) => dateOf(each) > baseDate)) {
      const files = days.get(dateOf(row)) ?? new Map<string, string[]>();
      days.set(dateOf(row), files);
      if (!files.get(name)?.push(row)) files.set(name, [header, row]);
    }
  }
  await load(client, folder, opening);
  await client.command('publications', {});

  const times: number[] = [];
  for (const date of [...days.keys()].sort()) {
    const form = new FormData();
    for (const [name, rows] of days.get(date) ?? []) form.append('file', new Blob([rows.join('\n')]), name);
    await client.command('imports', form);
    times.push(await millisecondsOf(() => client.command('publications', {})));
  }
  return times;
}

function dateOf(row: string): string {
  return row.slice(0, row.indexOf(','));
}
