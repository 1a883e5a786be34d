import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Embargo } from '@plumbline/governance';
import { type Period, writeExtract } from '@plumbline/extracts';
import { Calculator, IndexRecords } from '@plumbline/indexes';
import { Refusal } from '@plumbline/refusal';
import { MerkleTree } from '@plumbline/seals';
import { checkEvent, checkSignatures, sealedLeaves } from '../seals/check-seals';
import { Keys } from '../seals/keys';
import { Sealer } from '../seals/sealer';
import { Gatherer } from './gatherer';

/** An extract proves its consistency with this many of the latest seals. */
const EARLIER_SEALS = 5000;

export interface Extract {
  readonly index: string;
  readonly content: Buffer;
}

export class MakeExtract extends Query<Extract> {
  constructor(
    readonly name: string,
    readonly period: Period,
    readonly reader: string,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(MakeExtract)
export class MakeExtractHandler implements IQueryHandler<MakeExtract> {
  constructor(
    private readonly records: IndexRecords,
    private readonly gatherer: Gatherer,
    private readonly keys: Keys,
    private readonly sealer: Sealer,
    private readonly calculator: Calculator,
    private readonly embargo: Embargo,
  ) {}

  async execute({ name, period, reader, knownAt }: MakeExtract): Promise<Extract> {
    if (period.from > period.to)
      throw new Refusal('invalid', `the period ends on ${period.to}, before it starts on ${period.from}`);
    const { index } = await this.records.named(name, knownAt);
    const signer = await this.keys.requireSigner();
    await this.sealer.seal();
    const seals = await this.sealer.all();
    const leaves = sealedLeaves(seals);
    checkSignatures(seals.slice(-1), await this.keys.chain());

    const gathered = await this.gatherer.gather(index, period.to, knownAt);
    for (const event of gathered.events) checkEvent(event, leaves);
    const earlierSizes = seals
      .map(({ size }) => size)
      .filter((size) => size < knownAt)
      .slice(-EARLIER_SEALS);
    const content = await writeExtract(
      {
        ...gathered,
        tree: new MerkleTree(leaves),
        size: knownAt,
        earlierSizes,
        signer,
        run: (request) => this.calculator.run(request),
      },
      period,
    );
    await this.embargo.indexRead(reader, index, knownAt);
    return { index, content };
  }
}
