import { compareText, counted, Refusal } from '@plumbline/refusal';
import { LIMITS } from '../limits';

/** Gathers the refusals of single rows into one, so that a file can be mended in one go. */
export class BadRows {
  /** One for each row, in the order in which they were found. */
  private readonly byRow = new Map<string, Refusal>();
  private areTooMany = false;

  /** Reads one row. A fault that is not the row's own is thrown on. */
  attempt(read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof Refusal) || error.kind !== 'invalid' || this.areTooMany) throw error;
      this.add(error);
    }
  }

  /** Reads one file. A fault of the whole file may only follow from its bad rows, and then gives way to them. */
  async attemptFile(file: string, read: () => Promise<void>): Promise<void> {
    try {
      await read();
    } catch (error) {
      if (!(error instanceof Refusal) || this.areTooMany) throw error;
      if ([...this.byRow.values()].some(({ place }) => place?.file === file)) return;
      if (error.kind !== 'invalid') throw error;
      this.add(error);
    }
  }

  /** Refuses at once past the limit, as the rest of the file would add nothing to the message. */
  add(refusal: Refusal): void {
    const row = `${refusal.place?.line ?? ''} ${refusal.place?.file ?? ''}`;
    if (this.byRow.has(row)) return;
    this.areTooMany = this.byRow.size === LIMITS.badRows;
    if (this.areTooMany) this.refuseAny();
    this.byRow.set(row, refusal);
  }

  /** The first fault gives the refusal its place and its first line. */
  refuseAny(): void {
    const [first, ...others] = this.byRow.values();
    if (!first) return;
    if (others.length === 0) throw first;
    // Each line is a sentence, as a page may show a message without its line breaks.
    const lines = [
      `${first.reason}.`,
      `${counted(others.length, 'more row is', 'more rows are')} refused:`,
      ...others.sort(byPlace).map(({ message }) => `${message}.`),
      ...(this.areTooMany ? [`There are more, and only ${LIMITS.badRows} are named.`] : []),
    ];
    throw new Refusal(first.kind, lines.join('\n'), first.place);
  }
}

function byPlace({ place: a }: Refusal, { place: b }: Refusal): number {
  return compareText(a?.file ?? '', b?.file ?? '') || (a?.line ?? 0) - (b?.line ?? 0);
}
