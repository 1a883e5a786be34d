import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';

export const CERTIFICATE_FILE = join(__dirname, 'loopback.pem');
export const SECRET = `whsec_${Buffer.from('twenty-four bytes or more').toString('base64')}`;

/** A real SMTP server on loopback. It keeps what it takes, and refuses the addresses in `refused`. */
export async function startMailServer(options = {}) {
  const pem = readFileSync(CERTIFICATE_FILE);
  const [mails, signIns, refused] = [[], [], new Set()];
  const server = new SMTPServer({
    key: pem,
    cert: pem,
    authOptional: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth({ username, password }, _, done) {
      signIns.push(username);
      done(password === 'hunter2' ? null : new Error(`${username} is not known`), { user: username });
    },
    onRcptTo: ({ address }, _, done) => done(refused.has(address) ? new Error(`5.1.1 ${address} is unknown`) : null),
    async onData(stream, { envelope, secure }, done) {
      const raw = Buffer.concat(await stream.toArray()).toString();
      const to = envelope.rcptTo.map(({ address }) => address).join();
      mails.push({ ...(await PostalMime.parse(raw)), to, raw, isEncrypted: secure });
      done();
    },
    ...options,
  });
  // A client that distrusts the certificate hangs up.
  server.on('error', () => undefined);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.server.address() as AddressInfo;
  return { port, mails, signIns, refused, stop: () => new Promise<void>((resolve) => server.close(resolve)) };
}

/** A real HTTP server on loopback. Replace `answer` to make it misbehave. */
export async function startWebhookServer() {
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    hook.requests.push({ path: request.url, headers: request.headers, body });
    hook.answer(response);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const hook = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/hidden-path`,
    requests: [],
    answer: (response): unknown => response.end(),
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
  return hook;
}
