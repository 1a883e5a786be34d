import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { EventStore, type Progress, ReadModels } from '@plumbline/event-log';
import { IndexRepository, SNAPSHOTS_TABLE } from '@plumbline/indexes';
import { Jobs, JobType } from '@plumbline/jobs';
import { CommitmentsCheck } from '@plumbline/market-data';
import { counted } from '@plumbline/refusal';
import {
  asSigned,
  type ChainLink,
  checkEvents,
  type Checkpoint,
  checkSignatures,
  Discrepancy,
  type Findings,
  LengthsCheck,
  MerkleTree,
  parseCheckpoint,
  sealedLeaves,
  type Verification,
  VerifierKey,
  verifying,
  vouchedFor,
  witnessFileOf,
} from '@plumbline/seals';
import { Keys } from './keys';
import { LevelsCheck } from './levels-check';
import { Sealer } from './sealer';

export class VerifyPlatform extends Command<Verification> {
  constructor(
    readonly trust: { readonly key?: string; readonly checkpoint?: string },
    readonly progress: Progress,
  ) {
    super();
  }
}

const VerifyJob = new JobType<VerifyPlatform['trust'], Verification>('verify', 1);

const EVENTS_PER_PROGRESS = 1000;

/** What one pass over the log finds. Its events' own hashes are kept, since the seals in the database may be gone. */
interface Survey {
  readonly leaves: readonly Buffer[];
  readonly lengths: LengthsCheck;
  readonly chain: readonly ChainLink[];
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
    private readonly levels: LevelsCheck,
    private readonly jobs: Jobs,
  ) {
    // The data folder that signs is the one that knows the last checkpoint.
    jobs.handle(VerifyJob, {
      run: (trust, { progress }) => this.verify(trust, progress),
      isAble: () => keys.canSign(),
    });
  }

  execute({ trust: { key, checkpoint }, progress }: VerifyPlatform): Promise<Verification> {
    return this.jobs.run(VerifyJob, { key, checkpoint }, progress);
  }

  private verify(trust: VerifyPlatform['trust'], progress: Progress): Promise<Verification> {
    return verifying(async (findings) => {
      // The calculation has a thread of its own, so it starts now. Its result counts only once the tables have passed.
      const stop = new AbortController();
      const recalculated = this.checkLevels(progress, stop.signal);
      const ended = recalculated.catch(() => undefined);
      try {
        progress('Checking the seals');
        await this.checkSeals(trust, findings, progress);
        await this.checkProjections(findings, progress);
        const { passed, warnings } = await recalculated;
        findings.passed.push(...passed);
        findings.warnings.push(...warnings);
      } finally {
        stop.abort();
        await ended;
      }
    });
  }

  /** Reading the imports is much of the cost of replaying them and of hashing them, so the two share it. */
  private async checkProjections({ passed }: Findings, progress: Progress): Promise<void> {
    const imports = new CommitmentsCheck(this.store);
    const { difference } = await this.models.compare([SNAPSHOTS_TABLE], progress, async (events) => {
      for (const event of events) await imports.add(event);
    });
    if (difference) throw new Discrepancy(`${difference}; \`plumbline rebuild\` mends that`);
    passed.push('The projections are what the log gives.');
  }

  private async checkLevels(progress: Progress, signal: AbortSignal): Promise<Findings> {
    const position = await this.models.catchUp();
    const indexes = await this.indexes.definitions(position);
    const warnings: string[] = [];
    let levels = 0;
    for (const { index } of indexes) {
      const { otherStates, ...checked } = await this.levels.of(index, position, { progress, signal });
      levels += checked.levels;
      // Another version of Node.js can round a power differently, which no published level shows.
      if (otherStates[0]) {
        warnings.push(
          `The levels of ${index} recalculate, but not the hash of its state in ${counted(otherStates.length, 'publication')}, from event ${otherStates[0].position} on. Rely only on extracts of it that go back to the base date.`,
        );
      }
    }
    const sentence = `${counted(levels, 'published level')} of ${counted(indexes.length, 'index', 'indexes')} recalculate from their pinned inputs, restated ones included.`;
    return { passed: [sentence], warnings };
  }

  private async checkSeals(
    { key, checkpoint }: VerifyPlatform['trust'],
    { passed, warnings }: Findings,
    progress: Progress,
  ): Promise<void> {
    // What keeps the log from being sealed is named better by the checks below.
    await this.sealer.seal().catch(() => undefined);
    // It is read first, so that it covers no event that comes after the seals below.
    const origin = (await this.keys.chain().catch(() => []))[0]?.key.name ?? '';
    const witnessed = noteOf(this.sealer.witnessed(origin), `the data folder's ${witnessFileOf(origin)}`);
    const given = noteOf(checkpoint === undefined ? undefined : asSigned(checkpoint), 'the checkpoint given');
    const seals = await this.sealer.all();
    const [sealed, head] = [sealedLeaves(seals), await this.store.log.head()];

    const lengths = new LengthsCheck([...seals, ...[witnessed, given].flatMap((note) => note?.signed ?? [])]);
    const events = this.store.storedBetween(0, Math.max(head, sealed.length));
    const leaves = await checkEvents(events, sealed, head, (event) => {
      if (event.position % EVENTS_PER_PROGRESS === 0) progress(`Checked ${event.position} of ${head} events`);
      lengths.add(event);
    });
    const survey = { leaves, lengths, chain: await this.keys.chain() };
    const { chain } = survey;
    checkSignatures(seals, chain);
    if (witnessed) checkConsistent(witnessed, survey);
    if (seals.length === 0) throw new Discrepancy('the log has no seal');
    lengths.checkSeals(seals);
    passed.push(
      `${counted(sealed.length, 'event')} are as they were sealed, under ${counted(seals.length, 'signed checkpoint')}.`,
    );
    if (head > sealed.length) warnings.push(`The events after position ${sealed.length} are not sealed yet.`);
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
    if (given) {
      checkConsistent(given, survey);
      passed.push(`The log's first ${counted(given.signed.size, 'event')} are those of the checkpoint given.`);
    }
  }
}

interface Note {
  readonly text: string;
  /** How a message calls it. */
  readonly what: string;
  readonly signed: Checkpoint;
}

function noteOf(text: string | undefined, what: string): Note | undefined {
  return text === undefined ? undefined : { text, what, signed: parseCheckpoint(text, what) };
}

function checkConsistent({ text, what, signed }: Note, { leaves, lengths, chain }: Survey): void {
  const { size, root } = signed;
  if (!chain.some(({ key }) => key.hasSigned(text)))
    throw new Discrepancy(`${what} is not signed by any key of this log`);
  if (leaves.length < size)
    throw new Discrepancy(`event ${leaves.length + 1} is missing: ${what} covers ${counted(size, 'event')}`);
  if (!new MerkleTree(leaves).root(size).equals(root))
    throw new Discrepancy(`the log's first ${counted(size, 'event')} are not those of ${what}`);
  lengths.check(signed, what);
}
