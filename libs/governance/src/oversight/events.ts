import { EventType } from '@plumbline/event-log/plain';

/** An index's complaints and communications. They have a stream of their own, as they never bear on a level. */
export function registersOf(index: string): string {
  return `registers-${index}`;
}

export interface About {
  /** The complaint's. */
  readonly id: string;
  readonly index: string;
}

export const COMPLAINT_OUTCOMES = ['upheld', 'partly-upheld', 'not-upheld', 'withdrawn'] as const;
export type ComplaintOutcome = (typeof COMPLAINT_OUTCOMES)[number];

export interface ComplaintReceipt {
  readonly from: string;
  readonly text: string;
  readonly received: string;
}

export interface ComplaintClosing {
  readonly outcome: ComplaintOutcome;
  readonly findings: string;
  /** When the complainant was told. */
  readonly toldOn: string;
}

export interface Exchange {
  readonly at: string;
  readonly party: string;
  readonly channel: string;
  readonly text: string;
}

export const ComplaintReceived = new EventType<About & ComplaintReceipt>({
  name: 'ComplaintReceived',
  describe: ({ id, index, from }) => ({ index, sentence: `Recorded the complaint ${id}, from ${from}.` }),
});

/** A piece of a document, in base64. It means nothing until a ComplaintDocumentFiled follows it. */
export const DocumentPartStaged = new EventType<About & { readonly content: string }>({
  name: 'DocumentPartStaged',
  describe: ({ id, index }) => ({ index, sentence: `Staged a part of a document of ${id}.` }),
});

export const ComplaintDocumentFiled = new EventType<About & { readonly name: string; readonly parts: number }>({
  name: 'ComplaintDocumentFiled',
  describe: ({ id, index, name }) => ({ index, sentence: `Filed the document ${name} with ${id}.` }),
});

export const ComplaintAssigned = new EventType<About & { readonly investigator: string }>({
  name: 'ComplaintAssigned',
  describe: ({ id, index, investigator }) => ({ index, sentence: `Gave ${id} to ${investigator} to investigate.` }),
});

export const ComplaintClosed = new EventType<About & ComplaintClosing>({
  name: 'ComplaintClosed',
  describe: ({ id, index, outcome, toldOn }) => ({
    index,
    sentence: `Closed ${id} as ${outcome.replace('-', ' ')}. The complainant was told on ${toldOn}.`,
  }),
});

export const CommunicationRecorded = new EventType<{ readonly index: string } & Exchange>({
  name: 'CommunicationRecorded',
  describe: ({ index, party, channel }) => ({
    index,
    sentence: `Recorded a communication with ${party}, by ${channel}.`,
  }),
});

export const REGISTER_EVENTS: readonly EventType[] = [
  ComplaintReceived,
  DocumentPartStaged,
  ComplaintDocumentFiled,
  ComplaintAssigned,
  ComplaintClosed,
  CommunicationRecorded,
];
