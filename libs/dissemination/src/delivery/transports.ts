import { createHash } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { promisify } from 'node:util';
import type { SFTPWrapper } from 'ssh2';
import type { SubscriberFile } from '../files/daily-files';
import type { Destination, SftpSettings } from './destinations';

/** Each file is written under a hidden name and then renamed, so that a reader never sees half of one. */
export interface Transport {
  put(file: SubscriberFile): Promise<void>;
  close(): void;
}

const TIMEOUT_MS = 30_000;

const hidden = (name: string): string => `.${name}.part`;

export async function openTransport({ folder, sftp }: Destination): Promise<Transport> {
  if (sftp) return openSftp(sftp, folder);
  await mkdir(folder, { recursive: true });
  return {
    async put({ name, text }) {
      await writeFile(join(folder, hidden(name)), text, { flush: true });
      await rename(join(folder, hidden(name)), join(folder, name));
    },
    close: () => undefined,
  };
}

async function openSftp(
  { host, port, user, hostKey, privateKeyFile, password }: SftpSettings,
  folder: string,
): Promise<Transport> {
  const { Client } = await import('ssh2');
  const privateKey = privateKeyFile === undefined ? undefined : await readFile(privateKeyFile);
  const client = new Client();
  let offered = hostKey;
  const lost = new Promise<never>((_, reject) => {
    client.on('error', (error) =>
      reject(offered === hostKey ? error : new Error(`the server's host key is ${offered}, and not the one expected`)),
    );
    client.on('close', () => reject(new Error('the server closed the connection')));
  });
  lost.catch(() => undefined);

  /** A server that goes quiet must not hold up the others for ever. */
  async function bounded<Result>(work: Promise<Result>): Promise<Result> {
    const timer = setTimeout(
      () => client.emit('error', new Error(`the server did not answer within ${TIMEOUT_MS / 1000} seconds`)),
      TIMEOUT_MS,
    );
    try {
      return await Promise.race([work, lost]);
    } catch (error) {
      client.destroy();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  const hostVerifier = (key: Buffer): boolean =>
    (offered = `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`) === hostKey;
  await bounded(
    new Promise<void>((resolve) =>
      client.on('ready', resolve).connect({ host, port, username: user, privateKey, password, hostVerifier }),
    ),
  );
  const sftp = await bounded(promisify(client.sftp.bind(client))());
  return { put: (file) => bounded(upload(sftp, folder, file)), close: () => void client.end() };
}

async function upload(sftp: SFTPWrapper, folder: string, { name, text }: SubscriberFile): Promise<void> {
  const [part, whole] = [posix.join(folder, hidden(name)), posix.join(folder, name)];
  const call = (start: (done: (error?: Error | null) => void) => void): Promise<void> => promisify(start)();
  await call((done) => sftp.writeFile(part, text, done));
  // Plain SFTP will not rename over a file, which a retry meets. OpenSSH has an extension that will.
  await call((done) => sftp.ext_openssh_rename(part, whole, done)).catch(async () => {
    await call((done) => sftp.unlink(whole, done)).catch(() => undefined);
    await call((done) => sftp.rename(part, whole, done));
  });
}
