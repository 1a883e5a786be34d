import {
  createHash,
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type KeyObject,
  sign,
  verify,
} from 'node:crypto';
import { Refusal } from '@plumbline/refusal';

// https://c2sp.org/signed-note

const ED25519 = Buffer.of(1);
const KEY_ID_BYTES = 4;

/** A public key, in the form `name+id+key`. */
export class VerifierKey {
  readonly id: Buffer;
  readonly text: string;
  private readonly key: KeyObject;

  constructor(
    readonly name: string,
    bytes: Buffer,
  ) {
    const typed = Buffer.concat([ED25519, bytes]);
    this.id = createHash('sha256').update(`${name}\n`).update(typed).digest().subarray(0, KEY_ID_BYTES);
    this.text = [name, this.id.toString('hex'), typed.toString('base64')].join('+');
    this.key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x: bytes.toString('base64url') } });
  }

  static parse(text: string): VerifierKey {
    const [, name, encoded = ''] = /^([^\s+]+)\+[0-9a-f]{8}\+([A-Za-z0-9+/]{44})$/.exec(text) ?? [];
    const key = name === undefined ? undefined : new VerifierKey(name, Buffer.from(encoded, 'base64').subarray(1));
    if (key?.text !== text)
      throw new Refusal('invalid', 'the key is not a verification key as `plumbline key` prints it, name+id+key');
    return key;
  }

  /** Signatures by other keys, such as a witness's, are passed over. */
  hasSigned(note: string): boolean {
    const lines = note.slice(textOf(note).length + 1).split('\n');
    const signatures = lines.flatMap((line) => {
      const [, name, encoded = ''] = /^— (\S+) (\S+)$/.exec(line) ?? [];
      const bytes = Buffer.from(encoded, 'base64');
      const isOurs = name === this.name && bytes.subarray(0, KEY_ID_BYTES).equals(this.id);
      return isOurs && bytes.toString('base64') === encoded ? [bytes.subarray(KEY_ID_BYTES)] : [];
    });
    const isWellFormed = lines.pop() === '' && lines.every((line) => /^— \S+ \S+$/.test(line));
    return isWellFormed && signatures.some((signature) => verify(null, Buffer.from(textOf(note)), this.key, signature));
  }
}

export class SignerKey {
  readonly verifier: VerifierKey;

  private constructor(
    name: string,
    private readonly key: KeyObject,
  ) {
    this.verifier = new VerifierKey(name, Buffer.from(key.export({ format: 'jwk' }).x ?? '', 'base64url'));
  }

  static generate(name: string): SignerKey {
    return new SignerKey(name, generateKeyPairSync('ed25519').privateKey);
  }

  static fromPem(name: string, pem: string): SignerKey {
    return new SignerKey(name, createPrivateKey(pem));
  }

  toPem(): string {
    return this.key.export({ type: 'pkcs8', format: 'pem' }).toString();
  }

  /** `text` ends with a newline. */
  sign(text: string): string {
    const { name, id } = this.verifier;
    return `${text}\n— ${name} ${Buffer.concat([id, sign(null, Buffer.from(text), this.key)]).toString('base64')}\n`;
  }
}

/** What a note's signatures are of. It says nothing of whether they hold. */
export function textOf(note: string): string {
  return note.slice(0, note.lastIndexOf('\n\n') + 1);
}
