import { CERTIFICATE_FILE, startMailServer } from '../../test/servers';
import { sendEmail } from './email';
import { testMessage } from './message';

const MESSAGE = { ...testMessage('first', new Date('2024-09-17T12:00:00Z')), id: 'msg_1' };
let server;
afterEach(() => server.stop());

const send = (changes = {}, message = MESSAGE, timeoutMs = undefined) =>
  sendEmail(
    {
      ...{ host: '127.0.0.1', port: server.port, security: 'starttls', caFile: CERTIFICATE_FILE },
      ...{ user: 'plumbline', password: 'hunter2', from: 'indexes@example.test', ...changes },
    },
    'first@example.test',
    message,
    timeoutMs,
  );

it.each(['starttls', 'tls'])('signs in and sends over %s', async (security) => {
  server = await startMailServer({ secure: security === 'tls' });
  await send({ security });
  expect(server.signIns).toEqual(['plumbline']);
  expect(server.mails).toMatchObject([
    {
      isEncrypted: true,
      from: { address: 'indexes@example.test' },
      to: 'first@example.test',
      messageId: '<msg_1@example.test>',
      date: '2024-09-17T12:00:00.000Z',
    },
  ]);
});

it.each([
  ['offers no STARTTLS', { disabledCommands: ['STARTTLS'], allowInsecureAuth: true }, {}, 'refused STARTTLS'],
  ['has a certificate that is not trusted', {}, { caFile: undefined }, /self.signed certificate/],
])('gives no password to a server that %s', async (_, options, changes, cause) => {
  server = await startMailServer(options);
  await expect(send(changes)).rejects.toThrow(cause);
  expect([server.signIns, server.mails]).toEqual([[], []]);
});

it('names what was refused, without the address or the user that the server quotes', async () => {
  server = await startMailServer();
  await expect(send({ password: 'wrong' })).rejects.toThrow(/^the mail server refused the user or password, with 535$/);
  server.refused.add('first@example.test');
  await expect(send()).rejects.toThrow(/^the mail server refused the address, with 550 5\.1\.1$/);
  await expect(send({ caFile: `${CERTIFICATE_FILE}.missing` })).rejects.toThrow('smtp.caFile cannot be read: ENOENT');
});

it('gives up on a server that never greets', async () => {
  server = await startMailServer({ onConnect: () => undefined });
  await expect(send({}, MESSAGE, 50)).rejects.toThrow('did not take the message within 0.05 seconds');
});

it("keeps a user's text as text", async () => {
  server = await startMailServer();
  const text = 'Zürich <b>&</b>\n.\nRCPT TO:<other@example.test>\nBcc: other@example.test\n';
  await send({}, { ...MESSAGE, text });
  expect(server.mails).toMatchObject([{ to: 'first@example.test', text }]);
  expect(server.mails[0].html).toBeUndefined();
  expect(server.mails[0].bcc).toBeUndefined();
});
