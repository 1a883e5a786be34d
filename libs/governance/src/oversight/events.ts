import { EventType } from '@plumbline/event-log/plain';
import { LevelsReconciled } from '../reconciliation/events';

/** An index's complaints, communications and reconciliations. They have a stream of their own, as they never bear on a level. */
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
  stream: 'registers-ID',
  meaning: 'A complaint about an index was recorded.',
  describe: ({ id, index, from }) => ({ index, sentence: `Recorded the complaint ${id}, from ${from}.` }),
});

export const DocumentPartStaged = new EventType<About & { readonly content: string }>({
  name: 'DocumentPartStaged',
  stream: 'registers-ID',
  meaning: "One part of a complaint's document, in base64. It counts only once a `ComplaintDocumentFiled` follows it.",
  describe: ({ id, index }) => ({ index, sentence: `Staged a part of a document of ${id}.` }),
});

export const ComplaintDocumentFiled = new EventType<About & { readonly name: string; readonly parts: number }>({
  name: 'ComplaintDocumentFiled',
  stream: 'registers-ID',
  meaning: 'A document, made of the parts just before this event, was filed with a complaint.',
  describe: ({ id, index, name }) => ({ index, sentence: `Filed the document ${name} with ${id}.` }),
});

export const ComplaintAssigned = new EventType<About & { readonly investigator: string }>({
  name: 'ComplaintAssigned',
  stream: 'registers-ID',
  meaning: 'A complaint was given to an investigator.',
  describe: ({ id, index, investigator }) => ({ index, sentence: `Gave ${id} to ${investigator} to investigate.` }),
});

export const ComplaintClosed = new EventType<About & ComplaintClosing>({
  name: 'ComplaintClosed',
  stream: 'registers-ID',
  meaning: 'A complaint was closed, with its outcome, the findings and the date on which the complainant was told.',
  describe: ({ id, index, outcome, toldOn }) => ({
    index,
    sentence: `Closed ${id} as ${outcome.replace('-', ' ')}. The complainant was told on ${toldOn}.`,
  }),
});

export const CommunicationRecorded = new EventType<{ readonly index: string } & Exchange>({
  name: 'CommunicationRecorded',
  stream: 'registers-ID',
  meaning: 'An exchange with an outside party about an index was recorded.',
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
  LevelsReconciled,
];
