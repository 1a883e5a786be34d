import { readFileSync } from 'node:fs';
import { parseSettings } from './settings';

const SMTP = { host: 'mail.example.test', from: 'indexes@example.test' };
const SECRET = `whsec_${'A'.repeat(32)}`;
const smtp = (changes) => ({ smtp: { ...SMTP, ...changes }, recipients: [] });
const recipient = (fields) => ({ smtp: SMTP, recipients: [{ user: 'first', ...fields }] });
const webhook = (changes) => recipient({ webhook: { url: 'https://example.test/', secret: SECRET, ...changes } });

it("reads the manual's example, with the defaults that it states", () => {
  const [, example] = /```json\n(.*?)```/s.exec(readFileSync('docs/operating/notifications.md', 'utf8'));
  expect(parseSettings(example)).toMatchObject({
    smtp: { security: 'starttls', port: 587 },
    quietSeconds: 60,
    levelCheckSeconds: 300,
  });
});

it.each([
  [smtp({ user: 'u', password: 'hunter2', security: 'none' }), 'smtp.security: must be starttls or tls'],
  [smtp({ password: 'hunter2' }), 'smtp: needs both a user and a password'],
  [smtp({ pasword: 'hunter2' }), 'smtp: Unrecognized key: "pasword"'],
  [{ recipients: [{ user: 'first', email: 'first@example.test' }] }, 'smtp: is needed'],
  [recipient({}), 'recipients[0]: needs an email or a webhook'],
  [recipient({ email: 'a@example.test, b@example.test' }), 'recipients[0].email: must be one plain address'],
  [recipient({ email: 'a@example.test\r\nBcc: b@example.test' }), 'recipients[0].email: must be one plain address'],
  [recipient({ email: 'a@example.test', topics: ['prices'] }), 'recipients[0].topics[0]: '],
  [webhook({ url: 'http://example.test/hunter2' }), 'recipients[0].webhook.url: must use https'],
  [webhook({ url: 'hunter2' }), 'recipients[0].webhook.url: must be a URL'],
  [webhook({ url: 'https://u:hunter2@example.test/' }), 'recipients[0].webhook.url: must hold no user name'],
  [webhook({ secret: 'whsec_hunter2=' }), 'recipients[0].webhook.secret: must be whsec_ and then 24 to 64'],
  [{ recipients: [...webhook({}).recipients, ...webhook({}).recipients] }, 'recipients: a user is listed twice'],
  [{ recipients: [], levelCheckSeconds: 1 }, 'levelCheckSeconds: '],
])('refuses %j, and repeats no secret', (settings, cause) => {
  const parse = () => parseSettings(JSON.stringify(settings));
  expect(parse).toThrow(`notifications.json: ${cause}`);
  expect(parse).not.toThrow('hunter2');
});
