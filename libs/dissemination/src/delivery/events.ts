import { EventType } from '@plumbline/event-log';
import { counted } from '@plumbline/refusal';

export const DELIVERIES_STREAM = 'deliveries';

export interface Delivery {
  readonly destination: string;
  readonly index: string;
  readonly date: string;
  readonly version: number;
  /** The publication that the files come from. */
  readonly publication: number;
  /** What the embargo kept out of the files. The day is due again when any of it is announced. */
  readonly withheld?: readonly string[];
  /** The day was due again for that reason. */
  readonly afterAnnouncement?: true;
  /** None if a restatement or an announcement left the day's files as they were. */
  readonly files: readonly { readonly name: string; readonly sha256: string }[];
}

export const FilesDelivered = new EventType<Delivery>({
  name: 'FilesDelivered',
  stream: DELIVERIES_STREAM,
  meaning: "One version of a day's subscriber files reached a destination. It holds the name and hash of each file.",
  describe: ({ destination, index, date, version, files, afterAnnouncement }) => ({
    index,
    sentence:
      files.length > 0
        ? `Delivered ${counted(files.length, 'file')} of ${index} for ${date}, version ${version}, to ${destination}.`
        : `The files of ${index} for ${date} that ${destination} holds are unchanged by the ${afterAnnouncement ? 'announcement' : 'restatement'}.`,
  }),
});

export const DeliveryFailed = new EventType<{ readonly destination: string; readonly reason: string }>({
  name: 'DeliveryFailed',
  stream: DELIVERIES_STREAM,
  meaning: 'A delivery to a destination failed, and will be tried again.',
  describe: ({ destination, reason }) => ({
    sentence: `Delivery to ${destination} failed, and will be tried again: ${reason}`,
  }),
});
