import { Injectable } from '@nestjs/common';
import { Directory } from '@plumbline/access';
import { EventStore, Locks, type Origin, ReadModels, type UncommittedEvent } from '@plumbline/event-log';
import { IndexRepository, streamOf } from '@plumbline/indexes';
import { MARKET_DATA_STREAM } from '@plumbline/market-data';
import { quoted, Refusal } from '@plumbline/refusal';
import { CommentRecorded, MethodologyReviewed } from '../events';
import { registersOf } from './events';
import { foldRegisters, type Registers } from './registers.aggregate';

/** Reads and appends to the registers. They are small, so they are folded from the log each time. */
@Injectable()
export class RegisterRepository {
  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly locks: Locks,
    private readonly indexes: IndexRepository,
    private readonly directory: Directory,
  ) {}

  /** Of one index, or of all. */
  async registers(name: string | undefined, knownAt: number): Promise<Registers[]> {
    const indexes =
      name === undefined ? await this.indexes.definitions(knownAt) : [await this.indexes.named(name, knownAt)];
    return Promise.all(
      indexes.map(async ({ index }) => foldRegisters(await this.store.wholeStream(registersOf(index), knownAt))),
    );
  }

  /** Appends what `decide` makes of an index's registers, and returns them as they then are. */
  async change(
    name: string,
    origin: Origin,
    decide: (registers: Registers, index: string) => UncommittedEvent[] | Promise<UncommittedEvent[]>,
  ): Promise<Registers> {
    const { index } = await this.indexes.named(name, await this.models.catchUp());
    const stream = registersOf(index);
    return this.locks.holding(stream, async () => {
      const registers = foldRegisters(await this.store.wholeStream(stream));
      await this.store.appendLarge(stream, registers.streamVersion, await decide(registers, index), origin);
      return foldRegisters(await this.store.wholeStream(stream));
    });
  }

  /** Article 9: an investigator has had no part in the index or in any input. */
  async requireIndependent(name: string, index: string): Promise<void> {
    const user = (await this.directory.active()).find((each) => each.name === name);
    if (!user) throw new Refusal('not-found', `there is no user called ${quoted(name)}`);
    if (!user.roles.includes('oversight'))
      throw new Refusal('invalid', `an investigator needs the role oversight, which ${name} does not have`);
    for (const stream of [streamOf(index), MARKET_DATA_STREAM]) {
      for await (const event of this.store.readStream(stream)) {
        if (event.actor !== name || MethodologyReviewed.is(event) || CommentRecorded.is(event)) continue;
        throw new Refusal(
          'conflict',
          `${name} was involved, as event ${event.position} shows, and cannot investigate a complaint about ${index}`,
        );
      }
    }
  }
}
