import { randomBytes, randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { OWNER } from '@plumbline/access';
import { EventStore, Locks, type Origin } from '@plumbline/event-log';
import { Refusal } from '@plumbline/refusal';
import {
  type ChainLink,
  endorsementText,
  keyChainOf,
  keyFileOf,
  KEYS_STREAM,
  missingKeyFileOf,
  SignerKey,
  SigningKeyAdded,
  type Vault,
} from '@plumbline/seals';

export const VAULT = Symbol('vault');

/** Sealing takes this lock too, so no seal is signed by a key that is being replaced. */
export const SIGNING_LOCK = 'signing';

/** The public keys, from the log, and the private ones, from the vault. */
@Injectable()
export class Keys {
  private parsed: { readonly name: string; readonly pem: string; readonly signer: SignerKey } | undefined;

  constructor(
    private readonly store: EventStore,
    private readonly locks: Locks,
    @Inject(VAULT) private readonly vault: Vault,
  ) {}

  async chain(knownAt?: number): Promise<ChainLink[]> {
    return keyChainOf(await this.store.wholeStream(KEYS_STREAM, knownAt));
  }

  /** The private half of the newest key, if the vault holds it. */
  async signer(): Promise<SignerKey | undefined> {
    const key = (await this.chain()).at(-1)?.key;
    const pem = key && this.vault.read(keyFileOf(key));
    const signer = key && pem ? this.parse(key.name, pem) : undefined;
    return signer?.verifier.text === key?.text ? signer : undefined;
  }

  /** Whether this process could sign, if need be after `replaceIfMissing`. */
  async canSign(): Promise<boolean> {
    return (await this.signer()) !== undefined || (await this.missingSince()) < Infinity;
  }

  /** A log that was restored without its private key gets a new one, but not before it has something to sign. */
  async replaceIfMissing(position: number = Infinity): Promise<void> {
    if ((await this.missingSince()) >= position) return;
    await this.locks.holding(SIGNING_LOCK, async () => {
      if (await this.signer()) return;
      const origin = { actor: OWNER.name, cause: { command: 'restore', id: randomUUID() } };
      await this.add(origin, undefined, 'The log was restored without its private key');
    });
  }

  async requireSigner(): Promise<SignerKey> {
    const signer = await this.signer();
    if (signer) return signer;
    const key = (await this.chain()).at(-1)?.key;
    throw new Refusal(
      'unavailable',
      `the data folder does not hold the private signing key${key ? `, ${keyFileOf(key)}` : ''}; copy it there or, if it is lost, run \`plumbline key --rotate --lost\``,
    );
  }

  /** Gives a log that has no key its first. */
  begin(actor: string): Promise<void> {
    return this.locks.holding(SIGNING_LOCK, async () => {
      if ((await this.chain()).length === 0)
        await this.add({ actor, cause: { command: 'first-use', id: randomUUID() } });
    });
  }

  rotate(reason: string, isLost: boolean, origin: Origin): Promise<void> {
    return this.locks.holding(SIGNING_LOCK, async () =>
      this.add(origin, await (isLost ? this.signer() : this.requireSigner()), reason),
    );
  }

  /** A worker asks for the signer every second, so a key is parsed again only when its name or its file has changed. */
  private parse(name: string, pem: string): SignerKey {
    if (this.parsed?.name !== name || this.parsed.pem !== pem)
      this.parsed = { name, pem, signer: SignerKey.fromPem(name, pem) };
    return this.parsed.signer;
  }

  private async missingSince(): Promise<number> {
    const key = (await this.chain()).at(-1)?.key;
    return Number((key && this.vault.read(missingKeyFileOf(key))) ?? Infinity);
  }

  /** The private key is saved first, so the log never names a key that a crash has lost. */
  private async add(origin: Origin, endorser?: SignerKey, reason?: string): Promise<void> {
    const chain = await this.chain();
    const signer = SignerKey.generate(chain[0]?.key.name ?? `plumbline/${randomBytes(8).toString('hex')}`);
    const { verifier } = signer;
    this.vault.writeSecret(keyFileOf(verifier), signer.toPem().trim());
    const added = SigningKeyAdded.of({
      key: verifier.text,
      endorsement: endorser?.sign(endorsementText(verifier)),
      reason,
    });
    await this.store.append(KEYS_STREAM, chain.length, [added], origin);
  }
}
