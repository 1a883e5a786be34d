import type { EventHeader } from '@plumbline/event-log/plain';
import { counted } from '@plumbline/refusal';
import type { Seal } from './check-seals';
import { type Checkpoint, parseCheckpoint } from './checkpoint';
import { StreamLengths } from './stream-lengths';
import { Discrepancy } from './verification';

/** Goes over a log once, and notes the root of its streams' lengths at the sizes that checkpoints were signed for. */
export class LengthsCheck {
  private readonly lengths = new StreamLengths();
  private readonly roots = new Map<number, Buffer>();
  private readonly sizes: ReadonlySet<number>;

  constructor(checkpoints: readonly { readonly size: number }[]) {
    this.sizes = new Set(checkpoints.map(({ size }) => size));
  }

  add(event: EventHeader): void {
    this.lengths.add(event);
    if (this.sizes.has(event.position)) this.roots.set(event.position, this.lengths.root());
  }

  check({ size, streams }: Checkpoint, what: string): void {
    if (streams && !this.roots.get(size)?.equals(streams))
      throw new Discrepancy(
        `${what} misstates the lengths of the streams in the log's first ${counted(size, 'event')}`,
      );
  }

  checkSeals(seals: readonly Seal[]): void {
    for (const { size, note } of seals) {
      const what = `the seal at position ${size}`;
      this.check(parseCheckpoint(note, what), what);
    }
  }
}
