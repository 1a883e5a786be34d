import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { faultsIn, meetsPublishedSchema } from '../../test/event-schema';
import { EVENT_SCHEMA_PAGE, eventSchema } from './event-schema';

const published = JSON.parse(readFileSync(EVENT_SCHEMA_PAGE, 'utf8'));

const stored = ['stored/format-1', 'released/revision-1']
  .flatMap((folder) =>
    String(gunzipSync(readFileSync(`apps/cli/test/${folder}/log.backup`)))
      .trim()
      .split('\n'),
  )
  .flatMap((line) => JSON.parse(line).event ?? [])
  .filter(({ type }) => type in published.$defs)
  .map(({ text }) => JSON.parse(text));

it('is published as the source defines it (if not, run `npm run docs`)', () => {
  expect(published).toEqual(eventSchema());
});

it('describes every field of the events that earlier releases stored', () => {
  expect(stored.map(({ type }) => type)).toEqual(expect.arrayContaining(['RebalanceDecided', 'RecordsStaged']));
  expect(faultsIn(stored)).toEqual([]);
});

it('refuses an event that is wrong, and allows a field that a later release adds', () => {
  const vote = stored.find(({ type }) => type === 'VoteCast');
  const withData = (changes) => meetsPublishedSchema({ ...vote, data: { ...vote.data, ...changes } });
  expect([{ choice: 'abstain' }, { reason: undefined }, { revision: '1' }].map(withData)).toEqual([
    false,
    false,
    false,
  ]);
  expect(meetsPublishedSchema({ ...vote, type: 'LevelsPublished' })).toBe(false);
  expect(withData({ later: true })).toBe(true);
  expect(faultsIn([{ ...vote, data: { ...vote.data, later: true } }])).toHaveLength(1);
});
