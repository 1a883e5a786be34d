import { EventType } from '@plumbline/event-log/plain';

export const KEYS_STREAM = 'signing-keys';

export interface AddedKey {
  readonly key: string;
  /** A note of `endorsementText`, signed by the key before. The first key has none, nor one that replaces a lost key. */
  readonly endorsement?: string;
  readonly reason?: string;
}

export const SigningKeyAdded = new EventType<AddedKey>({
  name: 'SigningKeyAdded',
  stream: KEYS_STREAM,
  meaning:
    'A new key signs from here on. It holds the public key, endorsed by the previous key unless there is none or it was lost.',
  describe: ({ key, reason }) => ({ sentence: `Added the public key ${key}.${reason ? ` Reason: ${reason}` : ''}` }),
});
