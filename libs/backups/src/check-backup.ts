import { EventReader, type LoggedEvent, type StoredEvent } from '@plumbline/event-log/plain';
import { Refusal } from '@plumbline/refusal';
import {
  checkEvent,
  checkSignatures,
  Discrepancy,
  keyChainOf,
  KEYS_STREAM,
  LengthsCheck,
  type Seal,
  sealedLeaves,
  SigningKeyAdded,
  type VerifierKey,
} from '@plumbline/seals';
import { readBackup } from './backup-file';

export interface BackupSummary {
  readonly events: number;
  readonly seals: number;
  /** The newest seal, as a signed note. */
  readonly checkpoint?: string;
  readonly key?: VerifierKey;
  /** Those that it has rows of. */
  readonly tables: readonly string[];
}

/** Reads a whole backup, and checks its checksum, its numbering, and each event against its seals. */
export async function checkBackup(path: string, file: string = path): Promise<BackupSummary> {
  const seals: Seal[] = [];
  const tables = new Set<string>();
  const log = new LogCheck(seals);
  try {
    for await (const entry of readBackup(path, file)) {
      if ('event' in entry) log.add(entry.event);
      else if (log.events > 0) throw new Discrepancy('a row comes after the events');
      else tables.add(entry.table);
      if ('table' in entry && entry.table === 'seals') seals.push(sealOf(entry.row));
    }
    const key = log.end();
    return { events: log.events, seals: seals.length, checkpoint: seals.at(-1)?.note, key, tables: [...tables] };
  } catch (error) {
    throw error instanceof Refusal && !error.place ? new Refusal('invalid', error.reason, { file }) : error;
  }
}

class LogCheck {
  events = 0;
  private readonly reader = new EventReader([SigningKeyAdded]);
  private readonly versions = new Map<string, number>();
  private readonly keys: LoggedEvent[] = [];
  private leaves: readonly Buffer[] | undefined;
  private lengths: LengthsCheck | undefined;

  constructor(private readonly seals: readonly Seal[]) {}

  add(event: StoredEvent): void {
    const { position, stream, streamVersion, text } = event;
    if (position !== ++this.events) throw new Discrepancy(`event ${this.events} is missing`);
    checkEvent(event, (this.leaves ??= sealedLeaves(this.seals)));
    if (streamVersion !== (this.versions.get(stream) ?? 0) + 1)
      throw new Discrepancy(`event ${position} is out of its stream's order`);
    (this.lengths ??= new LengthsCheck(this.seals)).add(event);
    this.versions.set(stream, streamVersion);
    if (stream === KEYS_STREAM) this.keys.push(this.reader.decodeText(position, text));
  }

  /** Returns the newest key. */
  end(): VerifierKey | undefined {
    if (this.events < (this.seals.at(-1)?.size ?? 1)) throw new Discrepancy(`event ${this.events + 1} is missing`);
    const chain = keyChainOf(this.keys);
    checkSignatures(this.seals, chain);
    this.lengths?.checkSeals(this.seals);
    return chain.at(-1)?.key;
  }
}

/** PostgreSQL writes bytes as \x and hexadecimal. */
function sealOf({ size, note, leaves, frontier }: Readonly<Record<string, unknown>>): Seal {
  const bytes = (text: unknown): Buffer => Buffer.from(String(text).slice(2), 'hex');
  return { size: Number(size), note: String(note), leaves: bytes(leaves), frontier: bytes(frontier) };
}
