import { readFileSync } from 'node:fs';
import { canonicalJson } from '@plumbline/event-log';
import { reference } from './reference';

it.each(['arrays', 'french', 'structures', 'unicode', 'values', 'weird'])('passes the RFC 8785 vector %s', (name) => {
  const text = (side) => readFileSync(reference('data', 'vectors', 'rfc8785', side, `${name}.json`), 'utf8');
  expect(canonicalJson(JSON.parse(text('input')))).toBe(text('output'));
});
