import { Webhook } from 'standardwebhooks';
import { SECRET, startWebhookServer } from '../../test/servers';
import { testMessage } from './message';
import { sendWebhook, signatureOf } from './webhook';

const PUBLISHED_SECRET = 'whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw';
const MESSAGE = testMessage('Zoë', new Date('2024-09-17T12:00:00Z'));
let server;
beforeEach(async () => (server = await startWebhookServer()));
afterEach(() => server.stop());

// The scheme's library compares a request's time with the machine's.
const send = (changes = {}, timeoutMs = undefined) =>
  sendWebhook({ url: server.url, secret: SECRET, ...changes }, MESSAGE, new Date(), timeoutMs);

it('gives the signature of the Standard Webhooks test vector', () => {
  expect(signatureOf(PUBLISHED_SECRET, 'msg_p5jXN8AQM9LWM0D4loKWxJek', 1614265330, '{"test": 2432232314}')).toBe(
    'v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=',
  );
});

it("sends what the scheme's own library accepts, with the new secret or the old", async () => {
  await send({ oldSecret: PUBLISHED_SECRET });
  const [{ body, headers }] = server.requests;
  for (const secret of [SECRET, PUBLISHED_SECRET]) {
    expect(new Webhook(secret).verify(body, headers)).toEqual({
      type: 'notifications.test',
      timestamp: '2024-09-17T12:00:00.000Z',
      data: { user: 'Zoë', count: 0, items: [] },
    });
  }
});

it('follows no redirect', async () => {
  server.answer = (response) => response.writeHead(307, { location: '/elsewhere' }).end();
  await expect(send()).rejects.toThrow('answered 307, and no redirect is followed');
  expect(server.requests.map(({ path }) => path)).toEqual(['/hidden-path']);
});

it.each([
  [(response) => response.writeHead(500).end('the body'), /^the webhook answered 500$/],
  [(response) => response.destroy(), /^the webhook could not be reached: ECONNRESET$/],
  [(response) => response.writeHead(101, { connection: 'upgrade', upgrade: 'other' }).end(), /^the webhook /],
])('reports a failure without the URL or the answer (%#)', async (answer, message) => {
  server.answer = answer;
  await expect(send()).rejects.toThrow(message);
});

it('gives up on a server that never answers', async () => {
  server.answer = () => undefined;
  await expect(send({}, 50)).rejects.toThrow('did not answer within 0.05 seconds');
});

it('hangs up on an answer that never ends', async () => {
  const closed = new Promise((resolve) => {
    server.answer = (response) => response.on('close', () => resolve(response.writableEnded)).write('and on');
  });
  await send();
  expect(await closed).toBe(false);
});
