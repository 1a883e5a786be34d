import { Command, CommandHandler, type ICommandHandler, type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { toDay } from '@plumbline/calendar';
import { versionOn } from '@plumbline/engine';
import { type Draft, type Origin, type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { IndexRecords } from '@plumbline/indexes';
import { Refusal } from '@plumbline/refusal';
import { changedFields } from './amendments';
import { Docket } from './docket';
import { CommentAnswered, CommentRecorded } from './events';
import { type Proposal, requireOpen } from './proposal';

export type Contribution =
  | { readonly text: string; readonly from: string; readonly isConfidential: boolean }
  | { readonly text: string; readonly replyTo: number };

/** A consultation as its users see it. Of a confidential comment they see only that there is one. */
export interface ConsultationView {
  readonly id: string;
  readonly index: string;
  readonly status: Proposal['status'];
  readonly closes: string;
  readonly date: string;
  readonly reason: string;
  readonly changes: readonly string[];
  readonly comments: readonly {
    readonly number: number;
    readonly from: string;
    readonly text: string;
    readonly reply?: string;
  }[];
  readonly confidentialComments: number;
}

/** `indexes` limits what the person may see; by default, nothing does. */
export class Contribute extends Command<{ readonly id: string; readonly comment: number }> {
  constructor(
    readonly id: string,
    readonly contribution: Contribution,
    readonly indexes: readonly string[] | undefined,
    readonly origin: Origin,
  ) {
    super();
  }
}

export class ListConsultations extends Query<Page<ConsultationView>> {
  constructor(
    readonly indexes: readonly string[] | undefined,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

export function decideContribution(proposal: Proposal, contribution: Contribution, now: string): Draft {
  const { id, index, consultationCloses = '', comments } = proposal;
  requireOpen(proposal);
  if ('replyTo' in contribution) {
    const { replyTo, text } = contribution;
    const comment = comments[replyTo - 1];
    if (!comment) throw new Refusal('not-found', `${id} has no comment ${replyTo}`);
    if (comment.reply !== undefined) throw new Refusal('conflict', `comment ${replyTo} on ${id} has its reply`);
    return CommentAnswered.of({ id, index, comment: replyTo, text });
  }
  // Until the vote begins, a late comment is still heard: it has to be answered like any other.
  if (now >= consultationCloses && proposal.votes.some(({ choice }) => choice === 'approve')) {
    throw new Refusal(
      'conflict',
      `the consultation on ${id} closed at ${consultationCloses}, and the committee is voting`,
    );
  }
  return CommentRecorded.of({ id, index, ...contribution });
}

@CommandHandler(Contribute)
export class ContributeHandler implements ICommandHandler<Contribute> {
  constructor(private readonly docket: Docket) {}

  async execute({ id, contribution, indexes, origin }: Contribute): Promise<{ id: string; comment: number }> {
    // One answer for all three cases, so that a subscriber cannot learn which proposals exist.
    const found = await this.docket.proposal(id).catch((error: unknown) => {
      if (error instanceof Refusal && error.kind === 'not-found') return undefined;
      throw error;
    });
    if (!found?.consultationCloses || (indexes && !indexes.includes(found.index))) {
      throw new Refusal('not-found', 'there is no such consultation; `plumbline consultations` lists them');
    }
    const isOurs = ({ commandId }: { readonly commandId: string }): boolean => commandId === origin.cause.id;
    const { comments } = await this.docket.sitOn(id, async (sitting, proposal) => {
      if (!proposal.comments.some(isOurs))
        await sitting.append([decideContribution(proposal, contribution, new Date().toISOString())], origin);
    });
    return { id, comment: 'replyTo' in contribution ? contribution.replyTo : comments.findIndex(isOurs) + 1 };
  }
}

@QueryHandler(ListConsultations)
export class ListConsultationsHandler implements IQueryHandler<ListConsultations> {
  constructor(
    private readonly records: IndexRecords,
    private readonly docket: Docket,
  ) {}

  async execute({ indexes, page, knownAt }: ListConsultations): Promise<Page<ConsultationView>> {
    const views: ConsultationView[] = [];
    for (const {
      id,
      index,
      status,
      terms,
      reason,
      consultationCloses,
      comments,
      opened,
    } of await this.docket.proposals(knownAt)) {
      if (!consultationCloses || terms.kind !== 'methodology' || (indexes && !indexes.includes(index))) continue;
      const before = versionOn(await this.records.mandate(index, opened.position), toDay(terms.date) + 1).definition;
      const numbered = comments
        .map(({ from, text, reply, isConfidential }, at) =>
          isConfidential ? [] : { number: at + 1, from, text, reply },
        )
        .flat();
      const about = {
        id,
        index,
        status,
        closes: consultationCloses,
        date: terms.date,
        reason,
        changes: changedFields(before, terms.definition),
      };
      views.push({ ...about, comments: numbered, confidentialComments: comments.length - numbered.length });
    }
    return sliceOf(views, page);
  }
}
