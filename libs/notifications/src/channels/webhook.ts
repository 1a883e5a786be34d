import { createHmac } from 'node:crypto';
import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { codeOf } from '@plumbline/refusal';
import type { WebhookSettings } from '../settings/settings';
import type { Message } from './message';

const TIMEOUT_MS = 15_000;

/** As Standard Webhooks defines it. */
export function signatureOf(secret: string, id: string, seconds: number, body: string): string {
  const key = Buffer.from(secret.slice('whsec_'.length), 'base64');
  return `v1,${createHmac('sha256', key).update(`${id}.${seconds}.${body}`).digest('base64')}`;
}

/** A failure never names the URL, whose path may be a secret. */
export async function sendWebhook(
  { url, secret, oldSecret }: WebhookSettings,
  { id, type, time, data }: Message,
  now: Date,
  timeoutMs: number = TIMEOUT_MS,
): Promise<void> {
  const body = JSON.stringify({ type, timestamp: time, data });
  const seconds = Math.floor(now.getTime() / 1000);
  const secrets = oldSecret === undefined ? [secret] : [secret, oldSecret];
  const headers = {
    'content-type': 'application/json',
    'user-agent': 'Plumbline',
    'webhook-id': id,
    'webhook-timestamp': String(seconds),
    'webhook-signature': secrets.map((each) => signatureOf(each, id, seconds, body)).join(' '),
  };
  const status = await post(new URL(url), headers, body, timeoutMs);
  if (status >= 300 && status < 400) throw new Error(`the webhook answered ${status}, and no redirect is followed`);
  if (status < 200 || status >= 400) throw new Error(`the webhook answered ${status}`);
}

/** Hangs up once it has the status, so an answer of any length costs nothing. */
function post(url: URL, headers: Record<string, string>, body: string, timeoutMs: number): Promise<number> {
  const signal = AbortSignal.timeout(timeoutMs);
  const request = url.protocol === 'https:' ? httpsRequest : httpRequest;
  return new Promise((resolve, reject) => {
    const fail = (error?: Error): void =>
      reject(
        new Error(
          signal.aborted
            ? `the webhook did not answer within ${timeoutMs / 1000} seconds`
            : `the webhook could not be reached: ${codeOf(error) ?? 'the connection closed'}`,
        ),
      );
    request(url, { method: 'POST', headers, signal, agent: false }, (response) => {
      resolve(response.statusCode ?? 0);
      response.destroy();
    })
      .on('error', fail)
      // An answer that switches protocols closes the request with neither a response nor an error.
      .on('close', fail)
      .end(body);
  });
}
