import { applyDecorators, Get, Injectable, type Type } from '@nestjs/common';
import { type Query, QueryBus } from '@nestjs/cqrs';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import type { Role } from '@plumbline/access';
import { ResolveMoment } from '@plumbline/audit';
import type { Page, PageRequest } from '@plumbline/event-log';
import { Allow, READERS } from './access.guard';
import { CountField, DateField, Field, TextField } from './fields';
import { ApiProblems } from './openapi';

export class MomentQuery {
  @TextField('Answers as known at this log position, past ISO instant or `now`', 40, { optional: true })
  knownAt?: string;
}

export class PageQuery extends MomentQuery implements PageRequest {
  @CountField('The most items on a page; 1000 by default', 1, 10_000, { optional: true }) limit: number = 1000;
  @TextField('The `next` of the page before. Send its `knownAt` too, for one consistent list', 1000, { optional: true })
  after?: string;
}

export class PeriodQuery extends PageQuery {
  @DateField('The first date', { optional: true }) from?: string;
  @DateField('The last date', { optional: true }) to?: string;
}

export type Known<Answer> = Answer & { readonly knownAt: number };

export function PageOf<Item>(item: Type<Item>): Type<Known<Page<Item>>> {
  class Paged {
    @Field('One page of the list', { type: [item] }) items!: Item[];
    @Field('Send this as `after` for the next page. Absent on the last', { optional: true }) next?: string;
    @Field('The position that the answer was read at') knownAt!: number;
  }
  return Object.defineProperty(Paged, 'name', { value: `${item.name}Page` });
}

export function ReadRoute(
  path: string,
  summary: string,
  answer: Type,
  roles: readonly Role[] = READERS,
): MethodDecorator {
  return applyDecorators(
    Get(path),
    Allow(...roles),
    ApiOperation({ summary }),
    ApiOkResponse({ type: answer }),
    ApiProblems(),
  );
}

/** Pins a read to one position of the log, so that all of its answer is as known then. */
@Injectable()
export class Reads {
  constructor(private readonly bus: QueryBus) {}

  async at<Answer>(
    moment: MomentQuery,
    build: (knownAt: number) => Query<Answer>,
    upTo?: ResolveMoment['upTo'],
  ): Promise<Known<Answer>> {
    const knownAt = await this.bus.execute(new ResolveMoment(moment.knownAt, upTo));
    return { ...(await this.bus.execute(build(knownAt))), knownAt };
  }
}
