import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { type ComplaintView, complaintViewOf } from './complaint-view';
import { RegisterRepository } from './register.repository';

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
  constructor(private readonly repository: RegisterRepository) {}

  async execute({ index, page, knownAt }: ListComplaints): Promise<Page<ComplaintView>> {
    const all = (await this.repository.registers(index, knownAt)).flatMap(({ complaints }) => complaints);
    return sliceOf(all.sort((a, b) => a.position - b.position).map(complaintViewOf), page);
  }
}
