import { createHash, generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { Server, utils } from 'ssh2';

const { OK, FAILURE } = utils.sftp.STATUS_CODE;

/** ssh2's server on loopback, with its files in memory. Like plain SFTP, it will not rename over a file. */
export async function startSftpServer(password) {
  const hostKey = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ type: 'sec1', format: 'pem' });
  const state = { files: new Map(), opened: [], signIns: 0, writesBeforeFailure: Infinity };
  const server = new Server({ hostKeys: [hostKey] }, (client) => {
    client.on('error', () => undefined);
    client.on('authentication', (attempt) => {
      state.signIns++;
      return attempt.method === 'password' && attempt.password === password ? attempt.accept() : attempt.reject();
    });
    client.on('session', (accept) => accept().on('sftp', (open) => serve(open(), state)));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const digest = createHash('sha256').update(utils.parseKey(hostKey).getPublicSSH()).digest('base64');
  return Object.assign(state, {
    port: server.address().port,
    fingerprint: `SHA256:${digest.replace('=', '')}`,
    stop: () => server.close(),
  });
}

function serve(sftp, state) {
  const { files } = state;
  sftp.on('OPEN', (id, path) => {
    state.opened.push(path);
    files.set(path, '');
    sftp.handle(id, Buffer.from(path));
  });
  sftp.on('WRITE', (id, handle, _, data) => {
    if (state.writesBeforeFailure-- <= 0) return sftp.status(id, FAILURE, 'Disk full');
    files.set(String(handle), files.get(String(handle)) + data);
    sftp.status(id, OK);
  });
  sftp.on('CLOSE', (id) => sftp.status(id, OK));
  sftp.on('REMOVE', (id, path) => sftp.status(id, files.delete(path) ? OK : FAILURE));
  sftp.on('RENAME', (id, from, to) => {
    if (files.has(to)) return sftp.status(id, FAILURE);
    files.set(to, files.get(from)).delete(from);
    sftp.status(id, OK);
  });
}
