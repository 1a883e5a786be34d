import { randomUUID } from 'node:crypto';
import { type EventLog, MAX_APPEND_BYTES, VersionConflict } from '@plumbline/event-log';

export const event = (text = '{}') => ({ id: randomUUID(), type: 'Noted', text });
export const events = (count) => Array.from({ length: count }, (_, n) => event(`{"n":${n}}`));
export const upTo = (count) => Array.from({ length: count }, (_, n) => n + 1);

export async function everything(log: EventLog) {
  const all = [];
  for (;;) {
    const next = await log.readAll({ after: all.length, limit: 5000 });
    if (next.length === 0) return all;
    all.push(...next);
  }
}

/** What every log must do. `current` gives an empty log for each test. */
export function eventLogContract(current: () => EventLog) {
  it('starts empty', async () => {
    expect(await current().head()).toBe(0);
    expect(await current().readAll({ after: 0, limit: 10 })).toEqual([]);
    expect(await current().readStream('a', { after: 0, limit: 10 })).toEqual([]);
  });

  it('numbers events through the log and within each stream', async () => {
    const log = current();
    expect(await log.append('a', 0, events(2))).toBe(2);
    expect(await log.append('b', 0, events(1))).toBe(3);
    expect(await log.append('a', 2, events(1))).toBe(4);
    const ranks = (read) => read.map(({ position, stream, streamVersion }) => `${position} ${stream}${streamVersion}`);
    expect(ranks(await everything(log))).toEqual(['1 a1', '2 a2', '3 b1', '4 a3']);
    expect(ranks(await log.readStream('a', { after: 1, limit: 10 }))).toEqual(['2 a2', '4 a3']);
    expect(ranks(await log.readAll({ after: 1, limit: 2 }))).toEqual(['2 a2', '3 b1']);
    expect(await log.head()).toBe(4);
  });

  it('orders positions 9 and 10 as numbers', async () => {
    await current().append('a', 0, events(11));
    expect((await current().readAll({ after: 8, limit: 2 })).map(({ position }) => position)).toEqual([9, 10]);
  });

  it('returns the text byte for byte', async () => {
    const stored = event('{"10":1234.567890123456789,"9":1e+21,"text":"é😀\\u0000\\\\ \'{a,b}\'"}');
    await current().append('a', 0, [stored]);
    expect(await everything(current())).toMatchObject([stored]);
  });

  it.each([0, 1, 3])('refuses version %i of a stream at version 2, and stores nothing', async (expected) => {
    await current().append('a', 0, events(2));
    await expect(current().append('a', expected, events(2))).rejects.toBeInstanceOf(VersionConflict);
    expect(await current().append('b', 0, events(1))).toBe(3);
  });

  it('lets one of 20 writers at one version win', async () => {
    const attempts = upTo(20).map(() => events(2));
    const results = await Promise.allSettled(attempts.map((batch) => current().append('a', 0, batch)));
    expect(results.filter((each) => each.status === 'rejected' && each.reason instanceof VersionConflict)).toHaveLength(
      19,
    );
    expect(await everything(current())).toMatchObject(
      attempts[results.findIndex(({ status }) => status === 'fulfilled')],
    );
  });

  it('answers a repeated append as it did the first time', async () => {
    const batch = events(3);
    await current().append('a', 0, batch);
    await current().append('a', 3, events(1));
    expect(await current().append('a', 0, batch)).toBe(3);
    expect(await current().head()).toBe(4);
  });

  it('shows a reader every event once and in order while ten writers race', async () => {
    const log = current();
    const writers = upTo(10).map(async (writer) => {
      for (let version = 0; version < 20; version++) await log.append(`s${writer}`, version, events(1));
    });
    const seen = [];
    while (seen.length < 200) {
      seen.push(...(await log.readAll({ after: seen.at(-1) ?? 0, limit: 7 })).map(({ position }) => position));
    }
    await Promise.all(writers);
    expect(seen).toEqual(upTo(200));
  });

  it('stores 21,846 events in one append', async () => {
    expect(await current().append('a', 0, events(21_846))).toBe(21_846);
    expect(await everything(current())).toHaveLength(21_846);
  });

  it('stores the largest append that it admits', async () => {
    const largest = event(`"${'x'.repeat(MAX_APPEND_BYTES - 2 - 2 * 'Noted'.length)}"`);
    await expect(current().append('a', 0, [{ ...largest, type: 'Noted2' }])).rejects.toMatchObject({
      kind: 'too-large',
    });
    expect(await current().append('a', 0, [largest])).toBe(1);
  });

  it('bounds a read by size', async () => {
    for (const n of upTo(20)) await current().append('a', n - 1, [event(`"${'x'.repeat(1_000_000)}"`)]);
    expect(await current().readAll({ after: 0, limit: 100 })).toHaveLength(9);
    expect(await current().readStream('a', { after: 0, limit: 100 })).toHaveLength(9);
    expect(await everything(current())).toHaveLength(20);
  });

  it('refuses an append of more than 1 MiB', async () => {
    const half = `"${'x'.repeat(MAX_APPEND_BYTES / 2)}"`;
    await expect(current().append('a', 0, [event(half), event(half)])).rejects.toMatchObject({ kind: 'too-large' });
    expect(await current().head()).toBe(0);
  });
}
