import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../libs/books/test/files';
import { TestClock } from '../../../libs/event-log/test/clock';
import { Committee } from './committee';
import { observations, TestPlatform, tracker, until } from './harness';
import { startSftpServer } from './sftp-server';

const clock = new TestClock('2024-09-17T12:00:00Z');
let api: TestPlatform;

async function start(isServer) {
  api = await TestPlatform.start({ isServer, clock });
  await api.load({
    ...observations('2024-09-12,P,50', '2024-09-13,P,51', '2024-09-16,P,52'),
    'a.json': tracker('A', 'P'),
  });
  await api.publish();
}
afterEach(() => api.stop());

const sendTo = (place) =>
  api.secrets.set(
    'destinations.json',
    JSON.stringify([{ name: 'fund', indexes: ['A'], from: '2024-09-13', ...place }]),
  );
const deliver = async () => (await api.post('deliveries')).destinations[0];
const FIRST = ['20240913', '20240916'].flatMap((day) =>
  ['.SDE', '.SDL', '_PRO.SDC', '_levels.csv', '_weights.csv'].map((ending) => `${day}_A${ending}`),
);

it('sends each day to a folder once, and after a restatement only the days that changed, with a notice', async () => {
  await start(false);
  const folder = scratchFolder();
  sendTo({ folder });
  expect(await deliver()).toEqual({ destination: 'fund', files: 10 });
  expect(readdirSync(folder).sort()).toEqual(FIRST);
  await api.restart();
  expect(await deliver()).toMatchObject({ files: 0 });

  const committee = await Committee.of(api);
  await api.import(observations('2024-09-16,P,53'), { reason: 'Corrected' });
  await committee.decide('A-1');
  expect(await deliver()).toMatchObject({ files: 6 });
  expect(readFileSync(join(folder, '20240916_A_V2_NOTICE.txt'), 'utf8')).toContain(
    'A: the level was 104.00, and is now 106.00',
  );
  expect(readFileSync(join(folder, '20240916_A_levels.csv'), 'utf8')).toContain('104.00');
  expect(await api.list('events', { type: 'FilesDelivered' })).toHaveLength(4);
});

it('checks the host key before it signs in, shows no half-written file, and tries again by itself', async () => {
  await start(true);
  const server = await startSftpServer('secret');
  try {
    const sftp = { host: '127.0.0.1', port: server.port, user: 'fund', password: 'secret' };
    sendTo({ folder: '/in', sftp: { ...sftp, hostKey: `SHA256:${'A'.repeat(43)}` } });
    expect((await deliver()).failure).toContain(`host key is ${server.fingerprint}`);
    expect(server.signIns).toBe(0);

    server.writesBeforeFailure = 1;
    sendTo({ folder: '/in', sftp: { ...sftp, hostKey: server.fingerprint } });
    await until(async () => (await api.list('events', { type: 'DeliveryFailed' })).length >= 2);
    expect([...server.files].filter(([path, text]) => !path.endsWith('.part') && text === '')).toEqual([]);

    server.writesBeforeFailure = Infinity;
    await until(async () => {
      clock.advanceDays(1);
      return (await api.list('events', { type: 'FilesDelivered' })).length >= 2;
    });
    expect([...server.files.keys()].sort()).toEqual(FIRST.map((name) => `/in/${name}`));
    expect(server.opened.filter((path) => !path.endsWith('.part'))).toEqual([]);
    const events = await Promise.all(
      (await api.list('events', { stream: 'deliveries' })).map(({ position }) => api.get(`events/${position}`)),
    );
    expect(JSON.stringify(events)).not.toContain('secret');
  } finally {
    server.stop();
  }
});

it('names a fault in the destinations', async () => {
  await start(false);
  sendTo({ folder: '/in', sftp: { host: '127.0.0.1', user: 'fund', password: 'x' } });
  await expect(deliver()).rejects.toThrow('destinations.json: [0].sftp.hostKey');
});
