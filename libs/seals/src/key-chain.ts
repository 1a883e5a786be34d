import type { LoggedEvent } from '@plumbline/event-log/plain';
import { SigningKeyAdded } from './events';
import { textOf, VerifierKey } from './signed-note';

export function endorsementText(key: VerifierKey): string {
  return `plumbline-next-key\n${key.text}\n`;
}

export interface ChainLink {
  readonly key: VerifierKey;
  readonly position: number;
  readonly time: string;
  readonly isEndorsed: boolean;
}

/** A log's public keys, oldest first. */
export function keyChainOf(events: readonly LoggedEvent[]): ChainLink[] {
  const chain: ChainLink[] = [];
  for (const { data, position, time } of SigningKeyAdded.among(events)) {
    const { endorsement = '' } = data;
    const key = VerifierKey.parse(data.key);
    const isEndorsed =
      textOf(endorsement) === endorsementText(key) && chain.at(-1)?.key.hasSigned(endorsement) === true;
    chain.push({ key, position, time, isEndorsed });
  }
  return chain;
}

/** A key that is trusted, and each successor that it endorsed, directly or through others. */
export function vouchedFor(trusted: VerifierKey, chain: readonly ChainLink[]): VerifierKey[] {
  const start = chain.findIndex(({ key }) => key.text === trusted.text);
  const later = start < 0 ? [] : chain.slice(start + 1);
  const broken = later.findIndex(({ isEndorsed }) => !isEndorsed);
  return [trusted, ...later.slice(0, broken < 0 ? undefined : broken).map(({ key }) => key)];
}
