import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { EventStore, type Progress } from '@plumbline/event-log';
import { evidenceFiles, writeExtract, type WrittenExtract } from '@plumbline/extracts';
import { Embargo } from '@plumbline/governance';
import { Calculator, IndexRepository } from '@plumbline/indexes';
import { Jobs, JobType } from '@plumbline/jobs';
import { Refusal } from '@plumbline/refusal';
import { checkEvent, checkSignatures, MerkleTree, sealedLeaves, STREAM_COUNTED_BY_TEXT } from '@plumbline/seals';
import { Keys } from '../seals/keys';
import { Sealer } from '../seals/sealer';
import { EvidenceCollector, type ExtractOrder } from './evidence-collector';

/** An extract proves its consistency with this many of the latest seals. */
const EARLIER_SEALS = 5000;

export interface Extract extends Pick<WrittenExtract, 'content'>, Partial<Pick<WrittenExtract, 'warnings'>> {
  readonly index: string;
}

export class MakeExtract extends Query<Extract> {
  constructor(
    readonly name: string,
    readonly period: ExtractOrder,
    readonly reader: string,
    readonly knownAt: number,
    readonly progress?: Progress,
  ) {
    super();
  }
}

type Order = Pick<MakeExtract, 'name' | 'period' | 'reader' | 'knownAt'>;

const ExtractJob = new JobType<Order, Extract>('extract', 1);

@QueryHandler(MakeExtract)
export class MakeExtractHandler implements IQueryHandler<MakeExtract> {
  constructor(
    private readonly store: EventStore,
    private readonly indexes: IndexRepository,
    private readonly collector: EvidenceCollector,
    private readonly keys: Keys,
    private readonly sealer: Sealer,
    private readonly calculator: Calculator,
    private readonly embargo: Embargo,
    private readonly jobs: Jobs,
  ) {
    jobs.handle(ExtractJob, { run: (order, { progress }) => this.make(order, progress), isAble: () => keys.canSign() });
  }

  execute({ name, period, reader, knownAt, progress }: MakeExtract): Promise<Extract> {
    return this.jobs.run(ExtractJob, { name, period, reader, knownAt }, progress);
  }

  private async make({ name, period, reader, knownAt }: Order, progress: Progress): Promise<Extract> {
    if (period.from > period.to)
      throw new Refusal('invalid', `the period ends on ${period.to}, before it starts on ${period.from}`);
    const { index } = await this.indexes.named(name, knownAt);
    await this.keys.replaceIfMissing();
    const signer = await this.keys.requireSigner();
    await this.sealer.seal();
    const seals = await this.sealer.all();
    const leaves = sealedLeaves(seals);
    checkSignatures(seals.slice(-1), await this.keys.chain());

    progress(`Gathering the events of ${index}`);
    const gathered = await this.collector.gather(index, period, {
      knownAt,
      progress,
      check: (event) => checkEvent(event, leaves),
    });
    const earlierSizes = seals
      .map(({ size }) => size)
      .filter((size) => size < knownAt)
      .slice(-EARLIER_SEALS);
    const evidence = await evidenceFiles(gathered, {
      tree: new MerkleTree(leaves),
      size: knownAt,
      headers: this.store.headersBetween(0, knownAt, STREAM_COUNTED_BY_TEXT),
      earlierSizes,
      signer,
    });
    progress(`Recalculating ${index}, and writing its extract`);
    const written = await writeExtract(
      { index, evidence, streams: gathered.lengths, signer, run: (request) => this.calculator.run(request) },
      { from: period.from, to: period.to },
    );
    await this.embargo.indexRead(reader, index, knownAt);
    return { index, ...written };
  }
}
