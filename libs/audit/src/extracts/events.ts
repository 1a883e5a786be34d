import { EventType } from '@plumbline/event-log';
import type { Period } from '@plumbline/extracts';

export interface Issuance extends Period {
  readonly id: string;
  readonly index: string;
  readonly regulator: string;
  /** The position that it is as known at. */
  readonly knownAt: number;
  readonly sha256: string;
}

export const ExtractIssued = new EventType<Issuance>({
  name: 'ExtractIssued',
  describe: ({ id, index, from, to, regulator }) => ({
    index,
    sentence: `Issued the extract ${id} of ${index}, ${from} to ${to}, to ${regulator}.`,
  }),
});

export const ExtractDownloaded = new EventType<Pick<Issuance, 'id' | 'index'>>({
  name: 'ExtractDownloaded',
  describe: ({ id, index }) => ({ index, sentence: `Downloaded the extract ${id}.` }),
});
