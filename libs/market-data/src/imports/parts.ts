import { createHash } from 'node:crypto';
import { type Quality, RECORD_LAYOUTS } from '@plumbline/books';
import type { Fields } from '@plumbline/engine';
import { canonicalJson, type UncommittedEvent } from '@plumbline/event-log/plain';
import { PartialTree } from '@plumbline/seals';
import {
  type CommittedFile,
  fieldsOf,
  type ImportedFile,
  type RecordsChunk,
  RecordsStaged,
  type SeriesChunk,
  SeriesStaged,
} from '../events';
import { holdsText, type Numbering } from './numbering';

// The parts of a file are what its `ImportCommitted` hashes, so nothing here may change for files already stored.

/** A file's first part. It leaves out the file's own hash, from which a small file's other values could be guessed. */
export interface About extends Pick<ImportedFile, 'file' | 'source' | 'reason' | 'reading' | 'reverses'> {
  readonly salt: string;
}

/** A run is what one chunk holds of one name, in one quality. */
interface PartOfRun {
  readonly salt: string;
  readonly name: string;
  readonly number: number;
  /** How many runs of the name come before this one in the file, if any do. */
  readonly run?: number;
}

/** A calendar month of a run. The run has no other value from the date `from` and before `until`. */
export interface SeriesPart extends PartOfRun {
  readonly quality?: Quality;
  readonly from?: string;
  readonly until?: string;
  readonly at: readonly string[];
  readonly values: readonly string[];
}

export interface RecordsPart extends PartOfRun {
  readonly records: readonly Fields[];
}

export type Part = About | SeriesPart | RecordsPart;

/** A whole number of base64's groups of three. */
const SALT_BYTES = 18;
const SALT_LETTERS = (SALT_BYTES / 3) * 4;
const SALTS_AT_ONCE = 256;

/** Cuts a file into salted parts as its chunks come, and hashes them. */
export class FileParts {
  readonly tree = new PartialTree();
  private readonly runs = new Map<number, number>();
  private salts = '';

  /** `see` is given each part, with its index and the text that is hashed. */
  constructor(
    private readonly file: Omit<ImportedFile, 'staged'>,
    private readonly numbering: Numbering,
    private readonly see?: (part: Part, index: number, text: string) => void,
  ) {
    const { source, reason, reading, reverses } = file;
    this.addPart({ file: file.file, reading, reason, reverses, salt: this.nextSalt(), source });
  }

  add(chunk: UncommittedEvent): void {
    if (SeriesStaged.is(chunk)) this.addSeries(chunk.data);
    if (RecordsStaged.is(chunk)) this.addRecords(chunk.data);
  }

  committed(): CommittedFile {
    const { kind, from, to } = this.file;
    const root = this.tree.root().toString('base64');
    return { kind, from, to, holds: holdsText(this.runs), parts: this.tree.size, root };
  }

  private addSeries({ series }: SeriesChunk): void {
    for (const { name, quality, at, values } of series) {
      const { number, run } = this.nextRun(name);
      let from: string | undefined;
      for (let start = 0, end = 0; start < at.length; start = end) {
        const month = at[start]?.slice(0, 7) ?? '';
        while (at[end]?.startsWith(month)) end++;
        const until = end < at.length ? `${at[end]?.slice(0, 7) ?? ''}-01` : undefined;
        const [own, salt] = [at.slice(start, end), this.nextSalt()];
        this.addPart({ at: own, from, name, number, quality, run, salt, until, values: values.slice(start, end) });
        from = until;
      }
    }
  }

  private addRecords(chunk: RecordsChunk): void {
    const [subject] = RECORD_LAYOUTS[chunk.kind].key;
    const bySubject = new Map<string, Fields[]>();
    for (const row of chunk.rows) {
      const fields = fieldsOf(chunk, row);
      const name = fields[subject] ?? '';
      if (!bySubject.get(name)?.push(fields)) bySubject.set(name, [fields]);
    }
    for (const [name, records] of bySubject)
      this.addPart({ name, records, salt: this.nextSalt(), ...this.nextRun(name) });
  }

  /** Only records have keys that are not written in order above, and `JSON.stringify` is several times as fast. */
  private addPart(part: Part): void {
    const text = 'records' in part ? canonicalJson(part) : JSON.stringify(part);
    this.see?.(part, this.tree.size, text);
    this.tree.add(text);
  }

  private nextRun(name: string): Pick<PartOfRun, 'number' | 'run'> {
    const number = this.numbering.numberOf(name);
    const run = this.runs.get(number);
    this.runs.set(number, (run ?? 0) + 1);
    return { number, run };
  }

  private nextSalt(): string {
    const { size } = this.tree;
    const at = size % SALTS_AT_ONCE;
    if (at === 0) {
      const shake = createHash('shake256', { outputLength: SALTS_AT_ONCE * SALT_BYTES });
      this.salts = shake.update(`${this.file.salt ?? ''} ${size}`).digest('base64');
    }
    return this.salts.slice(at * SALT_LETTERS, (at + 1) * SALT_LETTERS);
  }
}
