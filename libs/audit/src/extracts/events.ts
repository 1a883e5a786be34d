import { EventType } from '@plumbline/event-log';
import type { Period } from '@plumbline/extracts';

export interface Issuance extends Period {
  readonly id: string;
  readonly index: string;
  readonly regulator: string;
  /** The position that it is as known at. */
  readonly knownAt: number;
  readonly sha256: string;
  /** What data of format 1 made it disclose, or leave unproved. */
  readonly warnings?: readonly string[];
}

export const ExtractIssued = new EventType<Issuance>({
  name: 'ExtractIssued',
  stream: 'extracts',
  meaning: 'An extract of one index and period was issued to a regulator. It holds the hash of the file.',
  describe: ({ id, index, from, to, regulator }) => ({
    index,
    sentence: `Issued the extract ${id} of ${index}, ${from} to ${to}, to ${regulator}.`,
  }),
});

export const ExtractDownloaded = new EventType<Pick<Issuance, 'id' | 'index'>>({
  name: 'ExtractDownloaded',
  stream: 'extracts',
  meaning: 'An issued extract was downloaded.',
  describe: ({ id, index }) => ({ index, sentence: `Downloaded the extract ${id}.` }),
});
