import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { isoDate, LAST_DAY, toDay } from '@plumbline/calendar';
import { canonicalJson, EventStore, type Progress, ReadModels } from '@plumbline/event-log';
import { recalculate } from '@plumbline/extracts';
import { Calculator, IndexRepository, Snapshots, SNAPSHOTS_TABLE } from '@plumbline/indexes';
import { counted } from '@plumbline/refusal';
import {
  asSigned,
  type ChainLink,
  checkEvents,
  checkSignatures,
  Discrepancy,
  type Findings,
  Frontier,
  leafHash,
  parseCheckpoint,
  sealedLeaves,
  type Verification,
  VerifierKey,
  verifying,
  vouchedFor,
  witnessFileOf,
} from '@plumbline/seals';
import { EvidenceCollector } from '../extracts/evidence-collector';
import { Keys } from './keys';
import { Sealer } from './sealer';

export class VerifyPlatform extends Command<Verification> {
  constructor(
    readonly trust: { readonly key?: string; readonly checkpoint?: string },
    readonly progress: Progress,
  ) {
    super();
  }
}

/** Each check relies only on those before it: the log on its seals, the tables on the log, and the levels on both. */
@CommandHandler(VerifyPlatform)
export class VerifyPlatformHandler implements ICommandHandler<VerifyPlatform> {
  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly keys: Keys,
    private readonly sealer: Sealer,
    private readonly indexes: IndexRepository,
    private readonly collector: EvidenceCollector,
    private readonly snapshots: Snapshots,
    private readonly calculator: Calculator,
  ) {}

  execute({ trust, progress }: VerifyPlatform): Promise<Verification> {
    return verifying(async (findings) => {
      progress('Checking the seals');
      await this.checkSeals(trust, findings);

      const { position, difference } = await this.models.compare([SNAPSHOTS_TABLE], progress);
      if (difference) throw new Discrepancy(`${difference}; \`plumbline rebuild\` mends that`);
      findings.passed.push('The projections are what the log gives.');

      const indexes = await this.indexes.definitions(position);
      let levels = 0;
      for (const { index } of indexes) levels += await this.checkLevels(index, position, progress);
      findings.passed.push(
        `${counted(levels, 'published level')} of ${counted(indexes.length, 'index', 'indexes')} recalculate from their pinned inputs, restated ones included.`,
      );
    });
  }

  private async checkSeals(
    { key, checkpoint }: VerifyPlatform['trust'],
    { passed, warnings }: Findings,
  ): Promise<void> {
    // What keeps the log from being sealed is named better by the checks below.
    await this.sealer.seal().catch(() => undefined);
    const seals = await this.sealer.all();
    const [leaves, head] = [sealedLeaves(seals), await this.store.log.head()];
    await checkEvents(this.store.storedBetween(0, Math.max(head, leaves.length)), leaves, head);
    const chain = await this.keys.chain();
    checkSignatures(seals, chain);

    const origin = chain[0]?.key.name ?? '';
    const witnessed = this.sealer.witnessed(origin);
    if (witnessed) await this.checkConsistent(witnessed, `the data folder's ${witnessFileOf(origin)}`, chain);
    if (seals.length === 0) throw new Discrepancy('the log has no seal');
    passed.push(
      `${counted(leaves.length, 'event')} are as they were sealed, under ${counted(seals.length, 'signed checkpoint')}.`,
    );
    if (head > leaves.length) warnings.push(`The events after position ${leaves.length} are not sealed yet.`);
    if (!(await this.keys.signer()))
      warnings.push('This data folder does not hold the private key, so it seals nothing.');
    for (const { position } of chain.slice(1).filter(({ isEndorsed }) => !isEndorsed))
      warnings.push(`The key of event ${position} is not endorsed by the one before it.`);

    if (key !== undefined) {
      const note = seals.at(-1)?.note ?? '';
      if (!vouchedFor(VerifierKey.parse(key), chain).some((each) => each.hasSigned(note)))
        throw new Discrepancy('the log is not sealed by the key given, nor by a successor that it endorsed');
      passed.push('The newest seal is signed by the key given, or by a successor that it endorsed.');
    }
    if (checkpoint !== undefined) {
      const size = await this.checkConsistent(asSigned(checkpoint), 'the checkpoint given', chain);
      passed.push(`The log's first ${counted(size, 'event')} are those of the checkpoint given.`);
    }
  }

  /** Hashes the events themselves, since the seals in the database may be gone. */
  private async checkConsistent(note: string, what: string, chain: readonly ChainLink[]): Promise<number> {
    const { size, root } = parseCheckpoint(note, what);
    if (!chain.some(({ key }) => key.hasSigned(note)))
      throw new Discrepancy(`${what} is not signed by any key of this log`);
    const frontier = new Frontier();
    for await (const { text } of this.store.storedBetween(0, size)) frontier.add(leafHash(text));
    if (frontier.size < size)
      throw new Discrepancy(`event ${frontier.size + 1} is missing: ${what} covers ${counted(size, 'event')}`);
    if (!frontier.root().equals(root))
      throw new Discrepancy(`the log's first ${counted(size, 'event')} are not those of ${what}`);
    return size;
  }

  private async checkLevels(index: string, knownAt: number, progress: Progress): Promise<number> {
    const { ledger } = await this.collector.gather(index, isoDate(LAST_DAY), knownAt);
    const { issues } = ledger.history;
    for await (const { stretch, result } of recalculate(ledger, issues, {
      run: (request) => this.calculator.run(request),
    })) {
      progress(`Recalculated ${index} to ${stretch.at(-1)?.to ?? ''}`);
      const snapshots = await this.snapshots.texts(stretch.map(({ position }) => position));
      for (const { position, to } of stretch) {
        const [kept, state] = [snapshots.get(position), result.states.find(({ day }) => day === toDay(to))];
        if (kept !== undefined && canonicalJson(JSON.parse(kept)) !== canonicalJson(state ?? null))
          throw new Discrepancy(
            `the snapshot of ${index} for ${to} is not what its inputs give; \`plumbline rebuild\` mends that`,
          );
      }
    }
    return issues.reduce((count, { levels }) => count + levels.length, 0);
  }
}
