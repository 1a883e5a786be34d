import { createHash } from 'node:crypto';
import canonicalize from 'canonicalize';

/** RFC 8785: one value has one text, so that text can be compared, hashed and signed. */
export function canonicalJson(value: unknown): string {
  const text = canonicalize(value);
  if (text === undefined) throw new TypeError('The value has no JSON form');
  return text;
}

export function fingerprint(value: unknown): string {
  return createHash('sha256').update(canonicalJson(value)).digest('hex');
}
