import { isAbsolute } from 'node:path';
import { checkJson } from '@plumbline/books';
import { Refusal } from '@plumbline/refusal';
import { z } from 'zod';
import { TOPICS } from '../notices/notice';

/** With the secrets, and not in the log: an address is personal data, and the log can forget nothing. */
export const NOTIFICATIONS_FILE = 'notifications.json';

const LOOPBACK = ['127.0.0.1', '::1', '[::1]', 'localhost'];
const PORTS = { starttls: 587, tls: 465, none: 25 } as const;

const address = z.email('must be one plain address, such as name@example.test');

const webUrl = z
  .url({ protocol: /^https?$/, error: 'must be a URL that starts with https://', abort: true })
  .refine((url) => new URL(url).username + new URL(url).password === '', 'must hold no user name or password');

const smtpSchema = z
  .strictObject({
    host: z.string().min(1),
    port: z.int().min(1).max(65_535).optional(),
    security: z.enum(['starttls', 'tls', 'none']).default('starttls'),
    /** The certificates to trust in place of the usual ones. */
    caFile: z.string().refine(isAbsolute, 'must be an absolute path').optional(),
    user: z.string().min(1).optional(),
    password: z.string().min(1).optional(),
    from: address,
  })
  .refine(
    ({ user, password }) => (user === undefined) === (password === undefined),
    'needs both a user and a password, or neither',
  )
  .refine(({ security, password, host }) => security !== 'none' || password === undefined || LOOPBACK.includes(host), {
    path: ['security'],
    error: 'must be starttls or tls, or the password would cross the network in the clear',
  })
  .transform((smtp) => ({ ...smtp, port: smtp.port ?? PORTS[smtp.security] }));

const secret = z.string().refine((text) => {
  const bytes = Buffer.from(text.slice('whsec_'.length), 'base64');
  return text === `whsec_${bytes.toString('base64')}` && bytes.length >= 24 && bytes.length <= 64;
}, 'must be whsec_ and then 24 to 64 random bytes in base64');

const webhookSchema = z.strictObject({
  url: webUrl.refine(
    (url) => new URL(url).protocol === 'https:' || LOOPBACK.includes(new URL(url).hostname),
    'must use https, unless it is on loopback',
  ),
  secret,
  /** Signs too, while the receiver changes to the new one. */
  oldSecret: secret.optional(),
});

const recipientSchema = z
  .strictObject({
    user: z.string().min(1),
    email: address.optional(),
    webhook: webhookSchema.optional(),
    topics: z.array(z.enum(TOPICS)).default([...TOPICS]),
  })
  .refine(({ email, webhook }) => email !== undefined || webhook !== undefined, 'needs an email or a webhook');

const settingsSchema = z
  .strictObject({
    smtp: smtpSchema.optional(),
    recipients: z
      .array(recipientSchema)
      .refine((all) => new Set(all.map(({ user }) => user)).size === all.length, 'a user is listed twice'),
    consoleUrl: webUrl.optional(),
    quietSeconds: z.int().min(0).max(3600).default(60),
    levelCheckSeconds: z.int().min(60).max(86_400).default(300),
  })
  .refine(({ smtp, recipients }) => smtp !== undefined || recipients.every(({ email }) => email === undefined), {
    path: ['smtp'],
    error: 'is needed, as a recipient has an email',
  });

export type Settings = z.output<typeof settingsSchema>;
export type SmtpSettings = z.output<typeof smtpSchema>;
export type WebhookSettings = z.output<typeof webhookSchema>;

/** A refusal names the key, and never its value. */
export function parseSettings(saved: string): Settings {
  const text = saved.replace(/^\uFEFF/, '');
  checkJson(NOTIFICATIONS_FILE, text);
  const { data, error } = settingsSchema.safeParse(JSON.parse(text));
  if (data) return data;
  const [issue] = error.issues;
  throw new Refusal('invalid', `${z.core.toDotPath(issue?.path ?? []) || 'the file'}: ${issue?.message ?? ''}`, {
    file: NOTIFICATIONS_FILE,
  });
}
