import { EventLog } from '@plumbline/event-log';
import { sql } from '../../../libs/event-log/test/databases';
import { formOf, observations, TestPlatform } from './harness';
import { tolerateLoggedErrors } from './server-log';

// One test appends an event that cannot be read, which stops the worker's loops.
tolerateLoggedErrors(/event \d+ is unreadable/);

let api: TestPlatform;
beforeAll(async () => (api = await TestPlatform.start()));
afterAll(() => api.stop());

it('describes its routes, and asks for a valid token on every one under /v1', async () => {
  const { paths } = (await api.request('GET', '/openapi.json', { token: '' })).body;
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, operation })),
  );
  const guarded = routes.filter(({ path }) => path.startsWith('/v1/'));
  expect(guarded.length).toBeGreaterThan(12);
  for (const { path, method, operation } of guarded) {
    expect(operation).toMatchObject({
      summary: expect.any(String),
      security: [{ bearer: [] }],
      responses: { 200: {}, default: {} },
    });
    for (const token of ['', 'plb_wrong']) {
      const { status, headers } = await api.request(method.toUpperCase(), path.replace(/\{\w+\}/g, '1'), { token });
      expect([path, status, headers.get('www-authenticate')]).toEqual([path, 401, 'Bearer']);
    }
  }
  expect((await api.request('GET', '/docs', { token: '' })).body).toContain('swagger-ui');
});

it('keeps only a hash of the token, outside the log', async () => {
  const stored = await sql(
    api.databaseUrl,
    'select t::text as text from plumbline.tokens t union all select text from plumbline.events',
  );
  expect(JSON.stringify(stored)).not.toContain(api.token);
  expect(await api.list('events', { stream: 'users' })).toMatchObject([
    { sentence: 'Added the user owner, as admin, operator and auditor.' },
  ]);
});

it.each([
  ['GET', '/v1/levels?from=2024-02-30', undefined, 400, 'from must be a real date'],
  ['GET', '/v1/levels?from=2024-02-02&to=2024-02-01', undefined, 400, 'is after'],
  ['GET', '/v1/levels?colour=red', undefined, 400, '"colour" is not a known field'],
  ['GET', '/v1/levels?limit=10001', undefined, 400, 'limit must be a whole number from 1 to 10000'],
  ['GET', '/v1/levels?after=nonsense', undefined, 400, 'after must be'],
  ['GET', '/v1/levels?knownAt=999999999999999999999', undefined, 400, 'past the end of the log'],
  ['GET', '/v1/levels?knownAt=yesterday', undefined, 400, 'neither a position nor an instant'],
  ['GET', '/v1/observations?series=%00', undefined, 400, 'series must be text'],
  ['GET', "/v1/observations?series=';drop table levels;--", undefined, 404, 'no series called'],
  ['GET', '/v1/indexes/%zz', undefined, 400, 'valid url'],
  ['GET', '/v1/events/0', undefined, 400, 'position must be'],
  ['GET', '/v1/nothing', undefined, 404, 'Cannot GET'],
  ['POST', '/v1/publications', '{"to": }', 400, 'line 1, column 8: this is not valid JSON'],
  ['POST', '/v1/publications', { dryRun: 'maybe' }, 400, 'dryRun must be a boolean'],
  ['POST', '/v1/publications', { to: null }, 400, 'to must be a real date'],
  ['POST', '/v1/publications', [], 400, 'must be a JSON object'],
  ['POST', '/v1/publications', { indexes: ['NOPE'] }, 404, 'no index called "NOPE"'],
  ['POST', '/v1/publications', `{"a":${'['.repeat(100_000)}`, 413, 'nested at most'],
  ['POST', '/v1/indexes', `"${'x'.repeat(300_000)}"`, 413, 'too large'],
  ['POST', '/v1/imports', {}, 400, 'multipart/form-data'],
])('answers %s %s with a problem document: %#', async (method, path, body, status, detail) => {
  const answer = await api.request(method, path, { body });
  expect(answer.headers.get('content-type')).toContain('application/problem+json');
  expect(answer.body).toMatchObject({
    status,
    title: expect.any(String),
    type: expect.any(String),
    detail: expect.stringContaining(detail),
  });
  expect(answer.status).toBe(status);
});

it('gives the file, line and column of a fault as fields', async () => {
  const { body } = await api.request('POST', '/v1/imports', { body: formOf(observations('2024-01-02,A,x')) });
  expect(body).toMatchObject({ file: 'prices.csv', line: 2, column: 'value' });
});

it('refuses an upload that breaks off', async () => {
  const body =
    '--x\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\ndate,series,value\n2024-01-02,CUT,1';
  const answer = await api.request('POST', '/v1/imports', {
    body,
    headers: { 'content-type': 'multipart/form-data; boundary=x' },
  });
  expect(answer.status).toBe(400);
  await expect(api.get('observations', { series: 'CUT' })).rejects.toThrow('404');
});

it('streams progress to a client that accepts it, and ends with the result or the problem', async () => {
  const lines = async (body) =>
    (await api.request('POST', '/v1/publications', { body, headers: { accept: 'application/x-ndjson' } })).body
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const published = await lines({});
  expect([published[0], published.at(-1)]).toEqual([{ progress: 'Starting' }, { result: { indexes: [] } }]);
  expect((await lines({ indexes: ['NOPE'] })).at(-1).problem.status).toBe(404);
});

it('turns unhealthy at an unreadable event, and names it', async () => {
  const health = (path) => api.request('GET', `/health/${path}`, { token: '' });
  expect((await health('ready')).status).toBe(200);
  const position = await api.platform.app
    .get(EventLog)
    .append('junk', 0, [{ id: crypto.randomUUID(), type: 'Junk', text: '{' }]);
  await expect(api.levels()).rejects.toThrow(`503 the read models are stopped before event ${position}`);
  expect(await health('ready')).toMatchObject({
    status: 503,
    body: { error: { projections: { message: expect.stringContaining(`event ${position} is unreadable`) } } },
  });
  expect((await health('live')).status).toBe(200);
  expect(await api.head()).toBe(position);
});

it('refuses requests past the rate limit, and still answers health checks', async () => {
  const limited = await TestPlatform.start({ rateLimit: 3 });
  try {
    const answers = [];
    for (let count = 0; count < 4; count++) answers.push(await limited.request('GET', '/v1/me'));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 429]);
    expect([answers[3].body.detail, answers[3].headers.has('retry-after')]).toEqual([
      expect.stringContaining('at most 3'),
      true,
    ]);
    expect((await limited.request('GET', '/health/live')).status).toBe(200);
  } finally {
    await limited.stop();
  }
});
