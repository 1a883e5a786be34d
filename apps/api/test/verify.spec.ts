import { EventStore } from '@plumbline/event-log';
import { verifyExtract } from '@plumbline/extracts';
import { sql, tamper } from '../../../libs/event-log/test/databases';
import { observations, TestPlatform, tracker } from './harness';
import { takeLoggedErrors, tolerateLoggedErrors } from './server-log';

// The tests damage the log under the worker, which goes on trying to project and seal it.
tolerateLoggedErrors(/the log is not sealed|\bevent \d+ /);

let api: TestPlatform, startCopy, checkpoint, head, staged;

beforeAll(async () => {
  api = await TestPlatform.start();
  await api.load({
    ...observations('2024-09-12,P,50', '2024-09-13,P,51', '2024-09-16,P,52'),
    'a.json': tracker('A', 'P'),
  });
  await api.publish({ to: '2024-09-13' });
  [{ position: staged }] = await api.list('events', { type: 'SeriesStaged' });
  [checkpoint, head] = [(await api.get('checkpoint')).note, await api.head()];
  startCopy = await api.frozen();
});
beforeEach(async () => (api = await startCopy()));
afterEach(() => api.stop());

const failure = async (trust?) => (await api.verify(trust)).failure;
const editPrice = () =>
  tamper(
    api.databaseUrl,
    `update plumbline.events set text = replace(text, '"51"', '"51.0"') where position = ${staged}`,
  );

it('passes an untouched log, which is sealed to its last event, and adds nothing to it', async () => {
  expect(checkpoint.split('\n')[1]).toBe(String(head));
  expect(await api.verify({ checkpoint })).toEqual({
    passed: expect.arrayContaining([expect.stringMatching(/^2 published levels/)]),
    warnings: [],
  });
  expect(await api.head()).toBe(head);
});

it('names an event that a superuser edited, and makes no extract of it', async () => {
  await editPrice();
  expect(await failure()).toBe(`event ${staged} was altered after it was sealed`);
  await expect(api.download('indexes/A/extract', { from: '2024-09-12', to: '2024-09-13' })).rejects.toThrow(
    `event ${staged} was altered`,
  );
});

it('names an event whose columns were edited', async () => {
  await tamper(api.databaseUrl, `update plumbline.events set stream = 'elsewhere' where position = ${staged}`);
  expect(await failure()).toMatch(`event ${staged} was altered: its stream`);
});

it('names an event that was removed, from the middle or from the end', async () => {
  await tamper(
    api.databaseUrl,
    `delete from plumbline.events where position = ${head}; update plumbline.head set position = ${head - 1}`,
  );
  expect(await failure()).toBe(`event ${head} is missing from the log`);
  await tamper(api.databaseUrl, `delete from plumbline.events where position = ${staged}`);
  expect(await failure()).toBe(`event ${staged} is missing from the log`);
});

it('names events that changed places', async () => {
  const move = (from, to) => `update plumbline.events set position = ${to} where position = ${from}`;
  await tamper(api.databaseUrl, [move(staged, 999), move(head, staged), move(999, head)].join(';'));
  expect(await failure()).toMatch(new RegExp(`^event ${staged} is not in its place.* position ${head}$`));
});

it('does not seal an edited log again when its seals are deleted', async () => {
  await editPrice();
  await sql(api.databaseUrl, 'delete from plumbline.seals');
  expect(await failure()).toMatch(/not those of the data folder's/);
  expect(await sql(api.databaseUrl, 'select from plumbline.seals')).toEqual([]);
  expect(takeLoggedErrors()).toContainEqual(expect.stringContaining('the log is not sealed, as it differs from'));
});

it('needs a checkpoint kept outside to catch whoever also holds the data folder', async () => {
  // A price would also need a new hash of its import.
  await tamper(
    api.databaseUrl,
    `update plumbline.events set text = replace(text, '"owner"', '"other"') where position = ${staged}`,
  );
  await sql(api.databaseUrl, 'delete from plumbline.seals');
  for (const name of api.secrets.keys()) if (name.endsWith('.checkpoint')) api.secrets.delete(name);
  await api.post('rebuilds');
  expect(await failure()).toBeUndefined();
  expect(await failure({ checkpoint })).toMatch(/not those of the checkpoint given/);
});

it('names a seal that was altered', async () => {
  await sql(
    api.databaseUrl,
    `update plumbline.seals set note = regexp_replace(note, '.{9}\n$', 'AAAAAAAA=\n') where size = ${head}`,
  );
  expect(await failure()).toBe(`the seal at position ${head} is not signed by the log's key`);
});

it('names a wrong level that was validly sealed', async () => {
  const { data, stream, streamVersion } = await api.get(`events/${head}`);
  const day = {
    from: '2024-09-16',
    to: '2024-09-16',
    follows: head,
    levels: [{ date: '2024-09-16', ticker: 'A', level: '104.01' }],
  };
  const origin = { actor: 'owner', cause: { command: 'publish', id: 'wrong' } };
  await api.platform.app
    .get(EventStore)
    .append(stream, streamVersion, [{ type: 'LevelsPublished', data: { ...data, ...day } }], origin);
  expect(await failure()).toBe(
    `event ${head + 1} does not recalculate: A for 2024-09-16 was published as 104.01, and its inputs give 104.00`,
  );
});

it.each([
  [`update plumbline_read.levels set level = '999' where date = '2024-09-13'`, /table levels.*2024-09-13/],
  [`delete from plumbline_read.trail where position = 2`, /table trail, the row with position 2 is missing/],
  [`update plumbline_read.snapshots set state = replace(state, '102', '103')`, /snapshot of A for 2024-09-13/],
])('names a projection that differs, until it is rebuilt: %s', async (statement, named) => {
  await sql(api.databaseUrl, statement);
  expect(await failure()).toMatch(named);
  await api.post('rebuilds');
  expect(await failure()).toBeUndefined();
});

it('warns of a publication whose levels are right and whose state is not, and extracts it from the base date', async () => {
  const { data, stream, streamVersion } = await api.get(`events/${head}`);
  const levels = [{ date: '2024-09-16', ticker: 'A', level: '104.00' }];
  const day = { ...data, from: '2024-09-16', to: '2024-09-16', follows: head, levels };
  const origin = { actor: 'owner', cause: { command: 'publish', id: 'wrong' } };
  await api.platform.app
    .get(EventStore)
    .append(stream, streamVersion, [{ type: 'LevelsPublished', data: day }], origin);
  expect(await api.verify()).toEqual({
    passed: expect.anything(),
    warnings: [expect.stringContaining(`hash of its state in 1 publication, from event ${head + 1} on`)],
  });
  await api.import(observations('2024-09-17,P,53'));
  await api.publish();
  const path = await api.download('indexes/A/extract', { from: '2024-09-17', to: '2024-09-17' });
  expect((await verifyExtract(path)).passed).toContainEqual(expect.stringContaining('from the base date on'));
});
