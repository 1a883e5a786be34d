import { readFile } from 'node:fs/promises';
import { codeOf, messageOf } from '@plumbline/refusal';
import type { NodemailerError } from 'nodemailer';
import type { SmtpSettings } from '../settings/settings';
import type { Message } from './message';

const TIMEOUT_MS = 30_000;

export async function sendEmail(
  { host, port, security, caFile, user, password, from }: SmtpSettings,
  to: string,
  { id, time, subject, text }: Message,
  timeoutMs: number = TIMEOUT_MS,
): Promise<void> {
  const { createTransport } = await import('nodemailer');
  const transport = createTransport({
    host,
    port,
    secure: security === 'tls',
    // Left alone, nodemailer goes on in the clear with a server that does not offer STARTTLS.
    requireTLS: security === 'starttls',
    ignoreTLS: security === 'none',
    tls: caFile === undefined ? undefined : { ca: await readCertificates(caFile) },
    auth: user === undefined ? undefined : { user, pass: password },
  });
  // Its own time-outs each cover one silence, so a server that drips its answer would pass them all.
  const signal = AbortSignal.timeout(timeoutMs);
  try {
    await transport.sendMail({
      from: { name: 'Plumbline', address: from },
      to: { name: '', address: to },
      messageId: `<${id}${from.slice(from.lastIndexOf('@'))}>`,
      date: new Date(time),
      // Keeps out-of-office replies away (RFC 3834).
      headers: { 'Auto-Submitted': 'auto-generated' },
      subject,
      text,
      signal,
    });
  } catch (error) {
    // eslint-disable-next-line preserve-caught-error -- The cause can quote an address.
    throw new Error(
      signal.aborted
        ? `the mail server did not take the message within ${timeoutMs / 1000} seconds`
        : describeFailure(error as NodemailerError),
    );
  } finally {
    transport.close();
  }
}

async function readCertificates(path: string): Promise<Buffer> {
  try {
    return await readFile(path);
  } catch (error) {
    throw new Error(`smtp.caFile cannot be read: ${codeOf(error) ?? messageOf(error)}`, { cause: error });
  }
}

/** Leaves out the server's own words, which often repeat an address or the user name. */
function describeFailure({ code, command = '', response, responseCode, message }: NodemailerError): string {
  if (response === undefined) return `the mail server could not be used: ${message.trim()}`;
  const status = /^\d{3}[ -](\d\.\d{1,3}\.\d{1,3})\b/.exec(response)?.[1];
  const answer = [responseCode ?? 'an answer that is not SMTP', ...(status ? [status] : [])].join(' ');
  const refused: Record<string, string> = {
    STARTTLS: 'STARTTLS',
    'MAIL FROM': 'the sender',
    'RCPT TO': 'the address',
    DATA: 'the message',
  };
  const what = code === 'EAUTH' ? 'the user or password' : (refused[command] ?? 'the connection');
  return `the mail server refused ${what}, with ${answer}`;
}
