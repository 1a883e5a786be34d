import { createHash } from 'node:crypto';
import { EventStore } from '@plumbline/event-log';
import { verifyExtract } from '@plumbline/extracts';
import { parseCheckpoint, SignerKey, StreamLengths, textOf } from '@plumbline/seals';
import { keyOf, resigned, unzip } from './archives';
import { Committee } from './committee';
import { observations, TestPlatform, tracker } from './harness';

const DAY = { from: '2024-11-05', to: '2024-11-05' };
const LATE = ['2024-11-05,P,71.25'];
const linesIn = (content) => String(content).split('\n').slice(0, -1);
const textFrom = (lines) => lines.map((line) => `${line}\n`).join('');

let api: TestPlatform, key, signer, files, checkpoint, mixed;

beforeAll(async () => {
  api = await TestPlatform.start();
  const committee = await Committee.of(api);
  const rows = ['2024-09-12,P,50.125', '2024-09-13,P,51.375', '2024-10-31,P,60', '2024-11-01,P,61'];
  await api.load({
    ...observations(...rows, '2024-11-01,LICENSED,4321.5'),
    'a.json': tracker('A', 'P', { carryForwardDays: 60 }),
  });
  await api.publish();
  for (const date of ['2024-11-04', '2024-11-05', '2024-11-06']) {
    mixed = observations(`${date},P,7${date.at(-1)}`, `${date},LICENSED,8765.25`);
    await api.import(mixed, { source: 'Own vendor' });
    await api.import(observations(`${date},OTHER,987.654`), { source: 'Other client', reason: 'Their secret' });
    await api.publish();
  }
  await api.import({ 'd.csv': ['date,series,kind,reason', '2024-11-05,OTHER,trading,Their halt'] });
  await api.import(observations('2024-11-06,P,77'), { reason: 'Restated' });
  await committee.decide('A-1');
  await api.post('indexes/A/complaints', { from: 'A fund', text: 'Too low', received: '2024-11-07' });
  await api.import(observations(...LATE), { reason: 'Declined' });
  await committee.decide('A-2', 'reject');
  await api.post('users/first/revocation', {});
  checkpoint = (await api.get('checkpoint')).note;
  await api.import(observations('2024-11-07,P,78'));
  key = await keyOf(api);
  signer = SignerKey.fromPem(key.name, api.secrets.get(`signing-${key.id.toString('hex')}.key`));
  files = await unzip(await api.download('indexes/A/extract', DAY));
});
afterAll(() => api.stop());

const failureOf = async (file, trust = {}) => (await verifyExtract(await file, { key, ...trust })).failure;
const everything = (all) => [...all.values()].join('\n');

/** The changes that take events out of the extract, with their proofs. */
function without(isDropped) {
  const kept = linesIn(files.get('events.jsonl')).map((line) => !isDropped(JSON.parse(line)));
  expect(kept).toContain(false);
  const drop = (text) => textFrom(linesIn(text).filter((_, at) => kept[at]));
  return { 'events.jsonl': drop, 'proofs.jsonl': drop };
}

describe('what an extract holds', () => {
  it('has nothing of the series and imports that its index does not read', () => {
    const fileHash = createHash('sha256').update(mixed['prices.csv'].join('\n')).digest('hex');
    for (const text of [
      'LICENSED',
      '4321.5',
      '8765.25',
      'OTHER',
      '987.654',
      'Other client',
      'Their secret',
      'Their halt',
      fileHash,
    ])
      expect(everything(files)).not.toContain(text);
    expect(everything(files)).toContain('Own vendor');
  });

  it('salts each part anew, and shows no secret that the salts come from', async () => {
    const salts = linesIn(files.get('parts.jsonl')).map((line) => JSON.parse(line).salt);
    expect(new Set(salts).size).toBe(salts.length);
    for (const { position } of await api.list('events', { type: 'FileImported' }))
      expect(everything(files)).not.toContain((await api.get(`events/${position}`)).data.salt);
  });

  it("starts from the period's opening state, or from the base date if asked to", async () => {
    const verified = async (query) => {
      const path = await api.download('indexes/A/extract', query);
      const { failure, warnings, passed } = await verifyExtract(path, { key, checkpoint });
      expect({ failure, warnings }).toEqual({ failure: undefined, warnings: [] });
      return [passed.join(), String((await unzip(path)).get('parts.jsonl')).includes('51.375')];
    };
    expect(await verified(DAY)).toEqual([expect.stringContaining('state that was published for 2024-11-04'), false]);
    expect(await verified({ ...DAY, fromBase: true })).toEqual([expect.stringContaining('from the base date'), true]);
  });

  it('comes with its progress, to a client that asks', async () => {
    const { body } = await api.request('GET', `/v1/indexes/A/extract?from=${DAY.from}&to=${DAY.to}`, {
      headers: { accept: 'application/x-ndjson' },
    });
    const lines = linesIn(body).map((line) => JSON.parse(line));
    expect([lines[0], lines.at(-1)]).toEqual([{ progress: 'Starting' }, { result: { warnings: [] } }]);
    expect(Buffer.from(lines.at(-2).piece, 'base64').toString('latin1', 0, 2)).toBe('PK');
  });
});

describe("an extract that is changed, and signed again with the administrator's key", () => {
  it.each([
    ['the end of a stream', ({ stream, streamVersion }) => stream === 'index-A' && streamVersion > 7, 'stream index-A'],
    ['the complaints', ({ stream }) => stream === 'registers-A', 'stream registers-A'],
    ["a voter's revocation", ({ type }) => type === 'UserRevoked', 'voter "first"'],
    ['the imports', ({ type }) => type === 'ImportCommitted', 'type ImportCommitted'],
  ])('fails without %s', async (_, isDropped, named) => {
    const failure = await failureOf(resigned(api, files, without(isDropped), { streams: {} }));
    expect(failure).toMatch(/^an event is missing: checkpoint.txt counts/);
    expect(failure).toContain(named);
  });

  it('fails without a correction that was declined, though every level still recalculates', async () => {
    const changes = {
      'imports.jsonl': (text) => textFrom(linesIn(text).slice(0, -1)),
      'parts.jsonl': (text) => textFrom(linesIn(text).slice(0, -2)),
    };
    expect(linesIn(files.get('parts.jsonl')).at(-1)).toContain('71.25');
    expect(await failureOf(resigned(api, files, changes))).toMatch(/^an input is missing.*observations of "P"/);
  });

  it.each([
    ['parts.jsonl', '71.25', '71.26', /input is missing or was altered/],
    ['parts.jsonl', 'Own vendor', 'Any vendor', /input is missing or was altered/],
    ['states.jsonl', '"level":1', '"level":2', /states.jsonl was altered/],
    ['streams.jsonl', /"length":\d+/, '"length":99', /streams.jsonl does not prove/],
  ])('fails with a change to %s: %s', async (name, was, now, failure) => {
    expect(await failureOf(resigned(api, files, { [name]: (text) => text.replace(was, now) }))).toMatch(failure);
  });

  it('fails if it passes itself off as format 1', async () => {
    const unextended = { 'checkpoint.txt': (note) => signer.sign(textOf(note).replace(/^streams .*\n/m, '')) };
    expect(await failureOf(resigned(api, files, unextended))).toMatch(/lacks the lengths/);
    const streams = {};
    expect(await failureOf(resigned(api, files, unextended, { format: 1, streams }))).toMatch(/claims format 1/);
  });

  it('fails against an earlier checkpoint if its own misstates the lengths, as that one does on the platform', async () => {
    const note = String(files.get('checkpoint.txt'));
    const { size } = parseCheckpoint(note, 'the note');
    const lengths = new StreamLengths();
    for await (const event of api.platform.app.get(EventStore).storedBetween(0, size))
      if (event.stream !== 'registers-A') lengths.add(event);
    const forged = signer.sign(textOf(note).replace(/^streams .*/m, `streams ${lengths.root().toString('base64')}`));
    const [first, second] = linesIn(files.get('streams.jsonl')).map((line) => JSON.parse(line));
    const names = Object.values<{ name?: string }>(first.nodes).flatMap(({ name }) => name ?? []);
    const nodes = Object.fromEntries(lengths.prover(names)());
    const undone = Object.fromEntries(Object.keys(nodes).map((path) => [path, null]));
    const lines = [
      { size, nodes },
      { size: second.size, nodes: { ...undone, ...first.nodes, ...second.nodes } },
    ];
    const changes = {
      ...without(({ stream }) => stream === 'registers-A'),
      'checkpoint.txt': () => forged,
      'streams.jsonl': () => textFrom(lines.map((line) => JSON.stringify(line))),
    };
    expect(await failureOf(resigned(api, files, changes, { streams: {} }), { checkpoint })).toMatch(
      /the checkpoint given counts 1 event in the stream registers-A/,
    );
    expect((await api.verify({ checkpoint: note })).failure).toBeUndefined();
    expect((await api.verify({ checkpoint: forged })).failure).toMatch(/checkpoint given misstates the lengths/);
  });
});

it('has the platform name an import that is not what its hash says', async () => {
  const [committed, imported] = await Promise.all(
    (await api.list('events', { stream: 'market-data' }))
      .slice(-2)
      .map(({ position }) => api.get(`events/${position}`)),
  );
  const store = api.platform.app.get(EventStore);
  const origin = { actor: 'owner', cause: { command: 'import', id: 'wrong' } };
  await store.append('import-copy', 0, await store.wholeStream(imported.data.staged.stream), origin);
  const data = { ...imported.data, source: 'Another', staged: { stream: 'import-copy', chunks: 1 } };
  const position = await store.append(
    'market-data',
    imported.streamVersion,
    [committed, { ...imported, data }],
    origin,
  );
  expect((await api.verify()).failure).toMatch(`event ${position} is not the import whose hash`);
});
