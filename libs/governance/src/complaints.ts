import { Command, CommandHandler, type ICommandHandler, type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Draft, type Origin, type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { quoted, Refusal } from '@plumbline/refusal';
import {
  type Complaint,
  ComplaintAssigned,
  ComplaintClosed,
  type ComplaintClosing,
  ComplaintDocumentFiled,
  type ComplaintReceipt,
  ComplaintReceived,
  DocumentPartStaged,
} from './registers';
import { Registrar } from './registrar';

/** In base64, a part still fits one append. */
const PART_BYTES = 512 * 1024;

export interface ComplaintView extends Omit<Complaint, 'documents'> {
  readonly documents: readonly string[];
}

export type ComplaintStep =
  | { readonly action: 'file'; readonly name: string; readonly content: Buffer }
  | { readonly action: 'assign'; readonly investigator: string }
  | ({ readonly action: 'close' } & ComplaintClosing);

export class RecordComplaint extends Command<ComplaintView> {
  constructor(
    readonly name: string,
    readonly receipt: ComplaintReceipt,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(RecordComplaint)
export class RecordComplaintHandler implements ICommandHandler<RecordComplaint> {
  constructor(private readonly registrar: Registrar) {}

  async execute({ name, receipt, origin }: RecordComplaint): Promise<ComplaintView> {
    let id = '';
    const { complaints } = await this.registrar.change(name, origin, (registers, index) => {
      id = `${index}-C${registers.complaints.length + 1}`;
      return [ComplaintReceived.of({ id, index, ...receipt })];
    });
    return viewOf(named(id, complaints));
  }
}

export class HandleComplaint extends Command<ComplaintView> {
  constructor(
    readonly id: string,
    readonly step: ComplaintStep,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(HandleComplaint)
export class HandleComplaintHandler implements ICommandHandler<HandleComplaint> {
  constructor(private readonly registrar: Registrar) {}

  async execute({ id, step, origin }: HandleComplaint): Promise<ComplaintView> {
    const [, index] = /^(.+)-C\d+$/.exec(id) ?? [];
    const { complaints } = await this.registrar.change(index ?? named(id, []).index, origin, async (registers) => {
      const complaint = named(id, registers.complaints);
      const drafts = decideStep(complaint, step, origin.actor);
      // Checked again at the close, as the investigator may have become involved since.
      if (step.action !== 'file')
        await this.registrar.requireIndependent(
          step.action === 'assign' ? step.investigator : origin.actor,
          complaint.index,
        );
      return drafts;
    });
    return viewOf(named(id, complaints));
  }
}

/** A document can still be filed after the close, as letters go on arriving. */
function decideStep(
  { id, index, from, received, investigator, outcome }: Complaint,
  step: ComplaintStep,
  actor: string,
): Draft[] {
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

export class ListComplaints extends Query<Page<ComplaintView>> {
  constructor(
    readonly index: string | undefined,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListComplaints)
export class ListComplaintsHandler implements IQueryHandler<ListComplaints> {
  constructor(private readonly registrar: Registrar) {}

  async execute({ index, page, knownAt }: ListComplaints): Promise<Page<ComplaintView>> {
    const all = (await this.registrar.registers(index, knownAt)).flatMap(({ complaints }) => complaints);
    return sliceOf(all.sort((a, b) => a.position - b.position).map(viewOf), page);
  }
}

function named(id: string, complaints: readonly Complaint[]): Complaint {
  const complaint = complaints.find((each) => each.id === id);
  if (!complaint)
    throw new Refusal('not-found', `there is no complaint ${quoted(id)}; \`plumbline complaints list\` lists them`);
  return complaint;
}

function viewOf(complaint: Complaint): ComplaintView {
  return { ...complaint, documents: complaint.documents.map(({ name }) => name) };
}
