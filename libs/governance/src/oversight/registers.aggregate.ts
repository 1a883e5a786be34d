import type { UncommittedEvent } from '@plumbline/event-log';
import type { LoggedEvent } from '@plumbline/event-log/plain';
import { quoted, Refusal } from '@plumbline/refusal';
import { LevelsReconciled, type Reconciliation } from '../reconciliation/events';
import {
  type About,
  CommunicationRecorded,
  ComplaintAssigned,
  ComplaintClosed,
  type ComplaintClosing,
  ComplaintDocumentFiled,
  type ComplaintReceipt,
  ComplaintReceived,
  DocumentPartStaged,
  type Exchange,
} from './events';

export interface Complaint extends About, ComplaintReceipt, Partial<ComplaintClosing> {
  readonly position: number;
  readonly investigator?: string;
  readonly documents: readonly { readonly name: string; content(): Buffer }[];
}

export interface Communication extends Exchange {
  readonly index: string;
  readonly actor: string;
  readonly position: number;
}

export interface RecordedReconciliation extends Reconciliation {
  readonly actor: string;
  readonly time: string;
  readonly position: number;
}

export interface Registers {
  readonly streamVersion: number;
  readonly complaints: readonly Complaint[];
  readonly communications: readonly Communication[];
  readonly reconciliations: readonly RecordedReconciliation[];
}

export function foldRegisters(events: readonly LoggedEvent[]): Registers {
  const complaints = new Map<string, Complaint>();
  events.forEach((event, at) => {
    if (ComplaintReceived.is(event))
      complaints.set(event.data.id, { ...event.data, position: event.position, documents: [] });
    const complaint = complaints.get((event.data as About).id);
    if (!complaint) return;
    if (ComplaintAssigned.is(event) || ComplaintClosed.is(event))
      complaints.set(complaint.id, { ...complaint, ...event.data });
    if (ComplaintDocumentFiled.is(event)) {
      const parts = DocumentPartStaged.among(events.slice(at - event.data.parts, at));
      const content = (): Buffer => Buffer.concat(parts.map(({ data }) => Buffer.from(data.content, 'base64')));
      complaints.set(complaint.id, {
        ...complaint,
        documents: [...complaint.documents, { name: event.data.name, content }],
      });
    }
  });
  return {
    streamVersion: events.length,
    complaints: [...complaints.values()],
    reconciliations: LevelsReconciled.among(events).map(({ data, actor, time, position }) => ({
      ...data,
      actor,
      time,
      position,
    })),
    communications: CommunicationRecorded.among(events).map(({ data, actor, position }) => ({
      ...data,
      actor,
      position,
    })),
  };
}

export type ComplaintStep =
  | { readonly action: 'file'; readonly name: string; readonly content: Buffer }
  | { readonly action: 'assign'; readonly investigator: string }
  | ({ readonly action: 'close' } & ComplaintClosing);

/** A document can still be filed after the close, as letters go on arriving. */
export function decideComplaintStep(
  { id, index, from, received, investigator, outcome }: Complaint,
  step: ComplaintStep,
  actor: string,
): UncommittedEvent[] {
  if (step.action === 'file') {
    const parts = Array.from({ length: Math.ceil(step.content.length / PART_BYTES) }, (_, at) =>
      DocumentPartStaged.of({
        id,
        index,
        content: step.content.toString('base64', at * PART_BYTES, (at + 1) * PART_BYTES),
      }),
    );
    return [...parts, ComplaintDocumentFiled.of({ id, index, name: step.name, parts: parts.length })];
  }
  if (outcome) throw new Refusal('conflict', `${id} is closed`);
  if (step.action === 'assign') {
    if (step.investigator === from) throw new Refusal('conflict', `${from} made ${id}, and cannot investigate it`);
    return [ComplaintAssigned.of({ id, index, investigator: step.investigator })];
  }
  if (actor !== investigator)
    throw new Refusal(
      'forbidden',
      `only its investigator can close ${id}, and that is ${investigator ?? 'nobody yet'}`,
    );
  if (step.toldOn < received)
    throw new Refusal('invalid', `the outcome cannot have been told before ${id} was received, on ${received}`);
  return [ComplaintClosed.of({ id, index, outcome: step.outcome, findings: step.findings, toldOn: step.toldOn })];
}

export function complaintNamed(id: string, complaints: readonly Complaint[]): Complaint {
  const complaint = complaints.find((each) => each.id === id);
  if (!complaint)
    throw new Refusal('not-found', `there is no complaint ${quoted(id)}; \`plumbline complaints list\` lists them`);
  return complaint;
}

/** In base64, a part still fits one append. */
const PART_BYTES = 512 * 1024;

export function decideComplaint(
  { complaints }: Registers,
  index: string,
  receipt: ComplaintReceipt,
): UncommittedEvent<About> {
  return ComplaintReceived.of({ id: `${index}-C${complaints.length + 1}`, index, ...receipt });
}
