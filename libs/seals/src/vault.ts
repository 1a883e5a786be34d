import type { VerifierKey } from './signed-note';

/** Files that the database's administrators cannot reach. */
export interface Vault {
  read(name: string): string | undefined;
  writeSecret(name: string, text: string): void;
}

export function keyFileOf({ id }: VerifierKey): string {
  return `signing-${id.toString('hex')}.key`;
}

/** Left by a restore that had no private key, with the position that it reached. It allows a new key to be made. */
export function missingKeyFileOf({ id }: VerifierKey): string {
  return `signing-${id.toString('hex')}.missing`;
}

/** Holds the last checkpoint that was signed with this vault. */
export function witnessFileOf(origin: string): string {
  return `${origin.replace(/\W/g, '-')}.checkpoint`;
}
