import { once } from 'node:events';
import { createServer } from 'node:http';
import { ROLES } from '@plumbline/access';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { TestClock } from '../../../libs/event-log/test/clock';
import { sql } from '../../../libs/event-log/test/databases';
import { observations, TestPlatform, tracker } from './harness';

const clock = new TestClock('2024-09-18T12:00:00Z');
let api: TestPlatform, issuer, keys, oidc;

beforeAll(async () => {
  keys = await generateKeyPair('ES256');
  const jwks = JSON.stringify({ keys: [{ ...(await exportJWK(keys.publicKey)), alg: 'ES256' }] });
  issuer = createServer((_, response) => response.end(jwks)).listen(0, '127.0.0.1');
  await once(issuer, 'listening');
  const url = `http://127.0.0.1:${issuer.address().port}`;
  oidc = { issuer: url, audience: 'plumbline', jwksUrl: `${url}/keys` };
  api = await TestPlatform.start({ oidc, clock });
});
afterAll(async () => {
  await api.stop();
  issuer.close();
});

const READERS = 'auditor committee operator oversight';
const PUBLIC = `${READERS} regulator subscriber`;

/** Who may use each route, from the roles' descriptions. A route that is missing here fails the test. */
const ALLOWED = {
  [`admin ${PUBLIC}`]: ['GET me'],
  [`admin ${READERS}`]: ['GET users'],
  admin: ['POST users', 'POST users/{name}/grants', 'POST users/{name}/tokens', 'POST users/{name}/revocation'],
  operator: [
    'imports',
    'imports/{position}/reversal',
    'mappings',
    'mappings/{name}/removal',
    'books',
    'indexes',
    'publications',
    'rebuilds',
    'schedules',
    'schedules/{id}/ending',
    'deliveries',
    'notifications',
    'notifications/tests',
    'keys',
    'disruptions',
    'disruptions/endings',
    'indexes/{index}/confirmations',
  ].map((path) => `POST ${path}`),
  auditor: ['GET backup'],
  committee: ['POST proposals/{id}/votes', 'POST votes'],
  'committee oversight': ['POST proposals/{id}/consultation'],
  oversight: ['POST indexes/{index}/reviews', 'POST complaints/{id}/investigator', 'POST complaints/{id}/outcome'],
  'operator oversight': ['POST indexes/{index}/complaints', 'POST complaints/{id}/documents'],
  'committee operator oversight': ['POST indexes/{index}/communications'],
  'auditor oversight': ['POST verifications', 'GET indexes/{index}/extract', 'POST indexes/{index}/extracts'],
  'auditor oversight regulator': ['GET extracts', 'GET extracts/{id}'],
  'committee operator': [
    'indexes/{index}/proposals',
    'indexes/{index}/previews',
    'proposals/{id}/withdrawal',
    'proposals/{id}/announcements',
    'consultations/{id}/replies',
  ].map((path) => `POST ${path}`),
  'committee operator oversight subscriber': ['POST consultations/{id}/comments'],
  [PUBLIC]: [
    'GET levels',
    'GET announcements',
    'GET consultations',
    'GET keys',
    'GET latest-levels',
    'GET indexes/{index}/files/{date}',
    'GET indexes/{index}/files/{date}/{name}',
    'GET indicative-levels/{ticker}',
    'GET indicative-levels/{ticker}/stream',
    'GET checkpoint',
    'GET indexes/{index}/statement',
  ],
  [READERS]: [
    'observations',
    'mappings',
    'schedules',
    'disruptions',
    'indexes',
    'indexes/{index}',
    'indexes/{index}/key-dates',
    'indexes/{index}/rebalances',
    'indexes/{index}/divisor-changes',
    'levels/{ticker}/{date}/weights',
    'levels/{ticker}/{date}/explanation',
    'proposals',
    'proposals/{id}',
    'proposals/{id}/group',
    'events',
    'events/head',
    'differences',
    'indexes/{index}/timeline',
    'uses',
    'complaints',
    'communications',
    'reconciliations',
    'events/{position}',
    'statistics/{ticker}',
    'factsheets/{ticker}',
    'definition-schema',
  ]
    .map((path) => `GET ${path}`)
    .concat('POST levels/{ticker}/reconciliations', 'POST backtests'),
};

it('walks every route with every role, and with no token', async () => {
  const tokens = { nobody: '' };
  for (const role of ROLES) tokens[role] = (await api.user(`only-${role}`, [role])).token;
  const { paths } = (await api.request('GET', '/openapi.json')).body;
  const admitted = {};
  for (const [path, methods] of Object.entries(paths).filter(([each]) => each.startsWith('/v1/'))) {
    for (const method of Object.keys(methods).map((each) => each.toUpperCase())) {
      const roles = [];
      for (const [role, token] of Object.entries(tokens)) {
        const { status } = await api.request(method, path.replace(/\{\w+\}/g, '1'), { token });
        expect([path, role, status === 401, status < 500]).toEqual([path, role, role === 'nobody', true]);
        if (status !== 401 && status !== 403) roles.push(role);
      }
      admitted[`${method} ${path.slice(4)}`] = roles.sort().join(' ');
    }
  }
  expect(admitted).toEqual(
    Object.fromEntries(Object.entries(ALLOWED).flatMap(([roles, routes]) => routes.map((route) => [route, roles]))),
  );
});

it('stores no token, even for a retry, and revokes at once', async () => {
  const { token } = await api.send('POST', 'users', {
    body: { name: 'leaver', roles: ['auditor'] },
    headers: { 'idempotency-key': 'k' },
  });
  const stored = await sql(
    api.databaseUrl,
    'select t::text from plumbline.tokens t union all select t::text from plumbline.idempotency_keys t union all select text from plumbline.events',
  );
  expect(JSON.stringify(stored)).not.toContain(token);
  expect(await api.as(token).get('me')).toEqual({ name: 'leaver', roles: ['auditor'] });
  const before = await api.head();
  await api.post('users/leaver/revocation');
  await expect(api.as(token).get('me')).rejects.toThrow('401');
  expect((await api.list('users', { knownAt: before })).at(-1)).toEqual({ name: 'leaver', roles: ['auditor'] });
  await expect(api.user('Leaver', ['auditor'])).rejects.toThrow('409 there is already a user called leaver');
});

it('lets a token expire, and be replaced', async () => {
  const brief = await api.user('brief', ['auditor'], { expires: '2024-09-18T13:00:00Z' });
  await brief.get('me');
  clock.set('2024-09-18T13:00:00Z');
  await expect(brief.get('me')).rejects.toThrow('401');
  const [first, second] = [await api.post('users/brief/tokens'), await api.post('users/brief/tokens')];
  await expect(api.as(first.token).get('me')).rejects.toThrow('401');
  await api.as(second.token).get('me');
});

it('keeps the roles apart, and appends nothing when it refuses', async () => {
  const admin = await api.user('second-admin', ['admin']);
  const head = await api.head();
  await expect(admin.post('users/second-admin/grants', { roles: ['admin', 'committee'] })).rejects.toThrow(
    '403 an admin cannot give itself',
  );
  await expect(admin.post('users/owner/grants', { roles: ['committee'] })).rejects.toThrow('403');
  await expect(admin.post('users/owner/tokens')).rejects.toThrow('403');
  await expect(api.user('both', ['oversight', 'operator'])).rejects.toThrow('400 oversight must be independent');
  await expect(api.user('late', ['auditor'], { expires: '2020-01-01T00:00:00Z' })).rejects.toThrow('400');
  await expect(api.user('<b>', ['auditor'])).rejects.toThrow('400');
  expect(await api.head()).toBe(head);
});

it('shows a subscriber only the indexes that it is entitled to', async () => {
  await api.load({
    ...observations('2024-09-12,A,1'),
    'a.json': tracker('OURS', 'A'),
    'b.json': tracker('THEIRS', 'A'),
  });
  await api.publish();
  const subscriber = await api.user('fund', ['subscriber'], { indexes: ['OURS'] });
  expect(await subscriber.levels()).toEqual(['OURS 2024-09-12 100.00']);
  for (const ticker of ['THEIRS', 'NOTHING'])
    await expect(subscriber.levels({ ticker })).rejects.toThrow('403 you are not entitled');
});

describe('single sign-on', () => {
  const claims = (changes = {}) => ({
    iss: oidc.issuer,
    aud: 'plumbline',
    sub: 'person-7',
    exp: clock.now().getTime() / 1000 + 600,
    roles: ['admin'],
    ...changes,
  });
  const signed = (changes?, key = keys.privateKey, alg = 'ES256') =>
    new SignJWT(claims(changes)).setProtectedHeader({ alg }).sign(key);
  beforeAll(() => api.user('federated', ['auditor'], { subject: 'person-7' }));

  it("takes the person from the issuer's token, and the roles from the log", async () => {
    expect(await api.as(await signed()).get('me')).toMatchObject({ name: 'federated', roles: ['auditor'] });
  });

  it.each([
    ['another issuer', () => signed({ iss: 'http://127.0.0.1:1' })],
    ['another audience', () => signed({ aud: 'another' })],
    ['an expiry in the past', () => signed({ exp: clock.now().getTime() / 1000 - 60 })],
    ['no expiry', () => signed({ exp: undefined })],
    ['an unknown subject', () => signed({ sub: 'owner' })],
    ['another key', async () => signed({}, (await generateKeyPair('ES256')).privateKey)],
    ['a shared secret', () => signed({}, Buffer.alloc(32), 'HS256')],
    ['no signature', () => new UnsecuredJWT(claims()).encode()],
    ['no sense', () => 'a.b.c'],
  ])('refuses a token with %s', async (_, token) => {
    await expect(api.as(await token()).get('me')).rejects.toThrow('401');
  });

  it('refuses a revoked person, whose token the issuer still vouches for', async () => {
    await api.post('users/federated/revocation');
    await expect(api.as(await signed()).get('me')).rejects.toThrow('401');
  });
});
