import { Inject, Injectable } from '@nestjs/common';
import { Database, EventStore, Locks } from '@plumbline/event-log';
import {
  asSigned,
  type ChainLink,
  checkpointText,
  Discrepancy,
  Frontier,
  leafHash,
  parseCheckpoint,
  type Seal,
  splitHashes,
  STREAM_COUNTED_BY_TEXT,
  StreamLengths,
  type Vault,
  witnessFileOf,
} from '@plumbline/seals';
import { Keys, SIGNING_LOCK, VAULT } from './keys';

/** Signs the log's tree as it grows. Each seal reads only the events since the last. */
@Injectable()
export class Sealer {
  /** As of this process's last seal. */
  private lengths: StreamLengths | undefined;

  constructor(
    private readonly store: EventStore,
    private readonly database: Database,
    private readonly locks: Locks,
    private readonly keys: Keys,
    @Inject(VAULT) private readonly vault: Vault,
  ) {}

  /** Does nothing in a process that has no private key: another process seals, or `verify` says that none does. */
  async seal(): Promise<void> {
    if (((await this.latest())?.size ?? 0) >= (await this.store.log.head())) return;
    await this.keys.replaceIfMissing(await this.store.log.head());
    await this.locks.holding(SIGNING_LOCK, async () => {
      const [signer, last, head] = [await this.keys.signer(), await this.latest(), await this.store.log.head()];
      if (!signer || head <= (last?.size ?? 0)) return;
      const origin = signer.verifier.name;
      const frontier = last ? frontierOf(last, await this.keys.chain()) : new Frontier();
      const lengths = await this.lengthsAt(last);
      const leaves = await this.grow(frontier, lengths, head, origin);
      const note = signer.sign(checkpointText({ origin, size: head, root: frontier.root(), streams: lengths.root() }));
      const values = [head, note, Buffer.concat(leaves), Buffer.concat(frontier.hashes)];
      await this.database.query('insert into plumbline.seals values ($1, $2, $3, $4)', values);
      this.lengths = lengths;
      this.vault.writeSecret(witnessFileOf(origin), note.trimEnd());
    });
  }

  /** The last checkpoint that this data folder signed. Deleting seals in the database does not make it forget. */
  witnessed(origin: string): string | undefined {
    const note = this.vault.read(witnessFileOf(origin));
    return note && asSigned(note);
  }

  all(): Promise<Seal[]> {
    return this.database.query<Seal>('select * from plumbline.seals order by size');
  }

  async latest(knownAt: number = Number.MAX_SAFE_INTEGER): Promise<Omit<Seal, 'leaves'> | undefined> {
    const sql = 'select size, note, frontier from plumbline.seals where size <= $1 order by size desc limit 1';
    return (await this.database.query<Omit<Seal, 'leaves'>>(sql, [knownAt], 'latest-seal'))[0];
  }

  /** They are checked against the seal, so that whoever can write to the database gets no false length signed. */
  private async lengthsAt(last: Omit<Seal, 'leaves'> | undefined): Promise<StreamLengths> {
    const kept = this.lengths;
    // A seal that fails leaves them part of the way.
    this.lengths = undefined;
    if (!last) return new StreamLengths();
    const lengths = kept && kept.size <= last.size ? kept : new StreamLengths();
    for await (const headers of this.store.headersBetween(lengths.size, last.size, STREAM_COUNTED_BY_TEXT))
      for (const header of headers) lengths.add(header);
    const what = `the seal at position ${last.size}`;
    if (parseCheckpoint(last.note, what).streams?.equals(lengths.root()) === false)
      throw new Discrepancy(`the log is not sealed, as its streams differ from ${what}; run \`plumbline verify\``);
    return lengths;
  }

  private async grow(frontier: Frontier, lengths: StreamLengths, head: number, origin: string): Promise<Buffer[]> {
    const note = this.witnessed(origin);
    const witnessed = note === undefined ? undefined : parseCheckpoint(note, witnessFileOf(origin));
    const checkWitnessed = (): void => {
      if (
        !witnessed ||
        (witnessed.size <= head && (witnessed.size !== frontier.size || witnessed.root.equals(frontier.root())))
      )
        return;
      throw new Discrepancy(
        `the log is not sealed, as it differs from the checkpoint in ${witnessFileOf(origin)}; run \`plumbline verify\``,
      );
    };
    const leaves: Buffer[] = [];
    checkWitnessed();
    for await (const event of this.store.storedBetween(frontier.size, head)) {
      if (event.position !== frontier.size + 1) break;
      lengths.add(event);
      const leaf = leafHash(event.text);
      leaves.push(leaf);
      frontier.add(leaf);
      checkWitnessed();
    }
    if (frontier.size < head) throw new Discrepancy(`the log is not sealed, as event ${frontier.size + 1} is missing`);
    return leaves;
  }
}

/** Whoever can write to the database must not get a tree of their own signed. */
function frontierOf({ size, note, frontier: hashes }: Omit<Seal, 'leaves'>, chain: readonly ChainLink[]): Frontier {
  const frontier = new Frontier(size, splitHashes(hashes));
  const signed = parseCheckpoint(note, `the seal at position ${size}`);
  if (signed.size === size && signed.root.equals(frontier.root()) && chain.some(({ key }) => key.hasSigned(note)))
    return frontier;
  throw new Discrepancy(`the log is not sealed, as the seal at position ${size} was altered; run \`plumbline verify\``);
}
