import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { IndexRepository } from '@plumbline/indexes';
import { changesOfVersion } from '../impact/changed-fields';
import type { Proposal } from '../proposals/proposal.aggregate';
import { ProposalRepository } from '../proposals/proposal.repository';
import { Embargo } from './embargo';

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

export class ListConsultations extends Query<Page<ConsultationView>> {
  constructor(
    readonly indexes: readonly string[] | undefined,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListConsultations)
export class ListConsultationsHandler implements IQueryHandler<ListConsultations> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly proposals: ProposalRepository,
    private readonly embargo: Embargo,
  ) {}

  async execute({ indexes, page, knownAt }: ListConsultations): Promise<Page<ConsultationView>> {
    const views: ConsultationView[] = [];
    for (const proposal of await this.proposals.list(knownAt)) {
      const { id, index, status, reason, consultationCloses, comments, opened } = proposal;
      if (!consultationCloses || (indexes && !indexes.includes(index))) continue;
      // Its later terms may have taken in another decision, which is under embargo until it is announced.
      const { terms } = await this.proposals.opening(proposal);
      if (terms.kind !== 'methodology') continue;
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
        changes: changesOfVersion(
          await this.embargo.comparedWith(terms, await this.indexes.rules(index, opened.position), knownAt),
          terms,
        ),
      };
      views.push({ ...about, comments: numbered, confidentialComments: comments.length - numbered.length });
    }
    return sliceOf(views, page);
  }
}
