import { join } from 'node:path';
import { Database } from '@plumbline/event-log';
import { ReadinessService } from '@plumbline/indexes';
import { Jobs } from '@plumbline/jobs';
import { Notifier } from '@plumbline/notifications';
import { Webhook } from 'standardwebhooks';
import { folderOf, scratchFolder } from '../../../libs/books/test/files';
import { TestClock } from '../../../libs/event-log/test/clock';
import { NotificationRunner } from '../../worker/src/notification-runner';
import { OutboxRepository } from '../../../libs/notifications/src/sending/outbox.repository';
import { SECRET, startMailServer, startWebhookServer } from '../../../libs/notifications/test/servers';
import { Committee } from './committee';
import { observations, TestPlatform, tracker, until } from './harness';

// One platform with no worker, so that each test says when the job runs. Each test has indexes of its own.

const clock = new TestClock('2024-09-17T12:00:00Z');
let api: TestPlatform, committee: Committee, mail, hook;

beforeAll(async () => {
  api = await TestPlatform.start({ isServer: false, clock });
  committee = await Committee.of(api);
});
afterAll(() => api.stop());
beforeEach(async () => {
  [mail, hook] = [await startMailServer(), await startWebhookServer()];
  configure([]);
  await run();
});
afterEach(async () => {
  jest.restoreAllMocks();
  await Promise.all([mail.stop(), hook.stop()]);
});

const smtp = () => ({ host: '127.0.0.1', port: mail.port, security: 'none', from: 'indexes@example.test' });
const configure = (recipients) => api.secrets.set('notifications.json', JSON.stringify({ smtp: smtp(), recipients }));
const byEmail = (user, more = {}) => ({ user, email: `${user}@example.test`, ...more });
const byWebhook = (user) => ({ user, webhook: { url: hook.url, secret: SECRET } });
const service = (type) => api.platform.app.get(type);
const wait = (seconds) => clock.set(new Date(clock.now().getTime() + seconds * 1000).toISOString());
const run = () => service(Notifier).sendDue();
const notify = async () => (await api.post('notifications')).recipients;
const takeMails = () => mail.mails.splice(0).sort((a, b) => a.to.localeCompare(b.to));
const failing = async () => /^plumbline_failing_recipients (.*)$/m.exec((await api.request('GET', '/metrics')).body)[1];

async function publishedOn(series, ids, last = 52) {
  await api.load({
    ...observations(`2024-09-12,${series},50`, `2024-09-13,${series},51`, `2024-09-16,${series},${last}`),
    ...Object.fromEntries(ids.map((id) => [`${id}.json`, tracker(id, series)])),
  });
  await api.publish({ indexes: ids, to: '2024-09-13' });
}

it('does nothing without settings, and names a fault in them', async () => {
  api.secrets.delete('notifications.json');
  const [head, jobs] = [await api.head(), jest.spyOn(service(Jobs), 'run')];
  await service(NotificationRunner).sendDue();
  expect(jobs).not.toHaveBeenCalled();
  expect([await notify(), await failing(), await api.head()]).toEqual([[], '0', head]);
  await expect(api.post('notifications/tests', { user: 'first' })).rejects.toThrow('there is no notifications.json');

  configure([{ user: 'first', email: 'first' }]);
  await expect(notify()).rejects.toThrow('notifications.json: recipients[0].email');
  expect(await failing()).toMatch(/^nan$/i);
  configure([byEmail('frist')]);
  expect([await notify(), await failing()]).toMatchObject([[{ failure: 'there is no such user' }], '1']);
});

it('sends a test message to one user, on each channel', async () => {
  configure([byEmail('first', byWebhook('first')), byEmail('second')]);
  hook.answer = (response) => response.writeHead(404).end();
  expect((await api.post('notifications/tests', { user: 'first' })).recipients).toEqual([
    { user: 'first', channel: 'email', sent: 1 },
    { user: 'first', channel: 'webhook', sent: 0, failure: 'the webhook answered 404' },
  ]);
  expect(takeMails()).toMatchObject([{ to: 'first@example.test', subject: 'Plumbline: a test message' }]);
  await expect(api.post('notifications/tests', { user: 'third' })).rejects.toThrow('does not list "third"');
});

it('asks each member once for the votes of one correction, and again when they lapse', async () => {
  await publishedOn('V', ['V1', 'V2', 'V3']);
  configure(['first', 'second'].map((user) => byEmail(user)));
  await api.import(observations('2024-09-13,V,51.75'), { reason: 'A hidden reason' });
  await run();
  await committee.vote(0, 'V1-1');
  expect(takeMails()).toEqual([]);

  wait(60);
  const head = await api.head();
  await run();
  const mails = takeMails();
  expect(mails.map(({ to, subject }) => `${to} ${subject}`)).toEqual([
    'first@example.test Plumbline: 2 proposals wait for your vote',
    'second@example.test Plumbline: 3 proposals wait for your vote',
  ]);
  expect(mails[1].text).not.toMatch(/51\.75|103\.5|hidden|restat|2024-09/);
  await notify();
  expect([takeMails(), await api.head()]).toEqual([[], head]);

  await api.import(observations('2024-09-13,V,51.5'), { reason: 'Again' });
  await notify();
  expect(takeMails()[0].text).toContain('V1-1 waits for your vote. It is now at revision 2');
  for (const id of ['V1-1', 'V2-1', 'V3-1']) await committee.decide(id);
});

it('sends an announcement to those who are entitled, with no history, and again with its id after a crash', async () => {
  await publishedOn('N', ['N1', 'N2']);
  for (const [name, index] of Object.entries({ fund: 'N1', leaver: 'N1', rival: 'N2' }))
    await api.user(name, ['subscriber'], { indexes: [index] });
  const id = await committee.enact('N1', { kind: 'cease', date: '2024-12-31' });
  await api.post(`proposals/${id}/announcements`, {});
  configure([byWebhook('fund'), byEmail('leaver'), byEmail('rival'), byEmail('first')]);
  await notify();
  expect([hook.requests, takeMails()]).toEqual([[], []]);

  await api.post(`proposals/${id}/announcements`, { note: 'It is "final"' });
  await api.post('users/leaver/revocation');
  // The message arrives, and the process cannot record that.
  hook.answer = (response) => {
    jest.spyOn(service(OutboxRepository), 'save').mockRejectedValue(new Error('crashed'));
    response.end();
  };
  await expect(service(Notifier).sendDue({ isAtOnce: true })).rejects.toThrow('crashed');
  hook.answer = (response) => response.end();
  await api.restart();
  committee = committee.on(api);
  await run();
  await notify();

  expect([hook.requests.length, takeMails()]).toEqual([2, []]);
  const [{ headers, body }, repeat] = hook.requests;
  expect([repeat.headers['webhook-id'], repeat.body]).toEqual([headers['webhook-id'], body]);
  expect(headers['webhook-signature']).toBe(new Webhook(SECRET).sign(headers['webhook-id'], clock.now(), body));
  expect(JSON.parse(body)).toMatchObject({
    type: 'announcements.made',
    data: { items: [{ announcement: 'N1-A2', supersedes: ['N1-A1'], text: expect.stringContaining('It is "final"') }] },
  });
});

it('reports a failed delivery, backs off from an address that fails, and stores no address', async () => {
  await publishedOn('D', ['D1']);
  const sendTo = (folder) =>
    api.secrets.set(
      'destinations.json',
      JSON.stringify([{ name: 'ftp', indexes: ['D1'], from: '2024-09-13', folder }]),
    );
  sendTo(join(folderOf({ file: 'text' }), 'file', 'below'));
  await api.post('deliveries');
  configure([byEmail('owner', { ...byWebhook('owner'), topics: ['deliveries'] })]);
  mail.refused.add('owner@example.test');
  expect((await api.send('POST', 'notifications', { headers: { 'idempotency-key': 'k' } })).recipients).toMatchObject([
    { channel: 'email', sent: 0, failure: expect.stringContaining('refused the address') },
    { channel: 'webhook', sent: 1 },
  ]);
  expect(await failing()).toBe('1');
  const [{ stored }] = await service(Database).query(
    `select concat((select json_agg(o) from outboxes o), (select json_agg(k) from idempotency_keys k)) as stored`,
  );
  expect(stored).toContain('refused the address');
  expect(stored).not.toMatch(/example\.test|whsec|hidden-path/);

  mail.refused.clear();
  wait(29);
  await run();
  expect(takeMails()).toEqual([]);
  wait(1);
  await run();
  expect(takeMails()).toMatchObject([{ subject: 'Plumbline: delivery to 1 destination failed' }]);
  expect([await failing(), hook.requests.length]).toEqual(['0', 1]);

  sendTo(scratchFolder());
  await api.post('deliveries');
  configure([byEmail('owner', { topics: ['deliveries'] })]);
  await service(OutboxRepository).remove(['email owner']);
  await notify();
  expect(takeMails()).toEqual([]);
  api.secrets.delete('destinations.json');
});

it('tells operators of a held level and then an overdue one, and seldom calculates', async () => {
  const tried = jest.spyOn(service(ReadinessService), 'of');
  await publishedOn('H', ['H1'], 5200);
  await committee.enact('H1', { kind: 'launch', date: '2024-09-16' });
  tried.mockClear();
  configure([byEmail('first')]);
  await run();
  expect(tried).not.toHaveBeenCalled();

  configure([byEmail('first'), byEmail('owner')]);
  await run();
  const [held, ...others] = takeMails();
  expect([held.to, others]).toEqual(['owner@example.test', []]);
  expect(held.text).toContain('H1: the level of 2024-09-16 is held.');

  tried.mockClear();
  wait(300);
  await run();
  await api.import(observations('2024-09-16,OTHER,1'));
  wait(299);
  await run();
  expect(tried).not.toHaveBeenCalled();
  wait(1);
  await run();
  expect(tried).toHaveBeenCalled();

  // Monday's level is overdue once Tuesday has passed.
  clock.set('2024-09-18T00:00:00Z');
  await run();
  expect(takeMails()).toEqual([]);
  wait(300);
  await run();
  expect(takeMails()).toMatchObject([{ text: expect.stringMatching(/^H1: the level of 2024-09-16 is overdue\.\n\n/) }]);
});

it('is sent by workers with no command, and by only one of them', async () => {
  await publishedOn('W', ['W1']);
  await committee.propose('W1', { kind: 'launch', date: '2024-09-30' });
  configure([byEmail('third')]);
  const worker = await api.beside({ isServer: true, role: 'worker' });
  try {
    await until(() => {
      wait(15);
      return mail.mails.length > 0;
    });
    await committee.propose('W1', { kind: 'cease', date: '2024-12-31' });
    await Promise.all([api, worker].map(({ platform }) => platform.app.get(Notifier).sendDue({ isAtOnce: true })));
  } finally {
    await worker.stop();
  }
  expect(mail.mails.map(({ text }) => text.split('\n\n')[0])).toEqual([
    'W1-1 waits for your vote.',
    'W1-2 waits for your vote.',
  ]);
});
