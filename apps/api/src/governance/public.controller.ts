import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { User } from '@plumbline/access';
import type { Page } from '@plumbline/event-log';
import { Announce, Contribute, type Contribution, ListAnnouncements, ListConsultations } from '@plumbline/governance';
import type { FastifyRequest } from 'fastify';
import { entitlementOf, PUBLIC_READERS, SignedIn } from '../http/access.guard';
import { CommandRoute, Commands } from '../http/commands';
import { type Known, PageOf, ReadRoute, Reads } from '../http/reads';
import { ProposalPath } from './proposals.dto';
import {
  Announcement,
  AnnounceRequest,
  CommentAnswer,
  CommentRequest,
  IndexFilterQuery,
  NewAnnouncement,
  PublicConsultation,
  ReplyRequest,
} from './public.dto';

/** What the committee says to an index's users, and hears from them. */
@ApiTags('Announcements and consultations')
@Controller('v1')
export class PublicController {
  constructor(
    private readonly commands: Commands,
    private readonly reads: Reads,
  ) {}

  @CommandRoute('proposals/:id/announcements', 'Announce an approved decision', NewAnnouncement, [
    'operator',
    'committee',
  ])
  announce(
    @Req() request: FastifyRequest,
    @Param() { id }: ProposalPath,
    @Body() { note }: AnnounceRequest,
  ): Promise<NewAnnouncement> {
    return this.commands.run(
      request,
      { command: 'announce', body: { id, note } },
      (origin) => new Announce(id, note, origin),
    );
  }

  @ReadRoute('announcements', 'List announcements, superseded ones too', PageOf(Announcement), PUBLIC_READERS)
  listAnnouncements(@SignedIn() user: User, @Query() query: IndexFilterQuery): Promise<Known<Page<Announcement>>> {
    return this.reads.at(query, (knownAt) => new ListAnnouncements(visibleTo(user, query), query, knownAt));
  }

  @ReadRoute(
    'consultations',
    'List consultations, with their public comments and replies',
    PageOf(PublicConsultation),
    PUBLIC_READERS,
  )
  listConsultations(
    @SignedIn() user: User,
    @Query() query: IndexFilterQuery,
  ): Promise<Known<Page<PublicConsultation>>> {
    return this.reads.at(query, (knownAt) => new ListConsultations(visibleTo(user, query), query, knownAt));
  }

  @CommandRoute('consultations/:id/comments', 'Comment on a consultation', CommentAnswer, [
    'operator',
    'committee',
    'oversight',
    'subscriber',
  ])
  comment(
    @Req() request: FastifyRequest,
    @SignedIn() user: User,
    @Param() { id }: ProposalPath,
    @Body() body: CommentRequest,
  ): Promise<CommentAnswer> {
    const from = (entitlementOf(user) ? undefined : body.from) ?? user.name;
    return this.contribute(request, user, id, { text: body.text, from, isConfidential: body.confidential ?? false });
  }

  @CommandRoute('consultations/:id/replies', 'Reply to a comment', CommentAnswer, ['operator', 'committee'])
  reply(
    @Req() request: FastifyRequest,
    @SignedIn() user: User,
    @Param() { id }: ProposalPath,
    @Body() body: ReplyRequest,
  ): Promise<CommentAnswer> {
    return this.contribute(request, user, id, { text: body.text, replyTo: body.comment });
  }

  private contribute(
    request: FastifyRequest,
    user: User,
    id: string,
    contribution: Contribution,
  ): Promise<CommentAnswer> {
    const command = 'replyTo' in contribution ? 'reply' : 'comment';
    return this.commands.run(
      request,
      { command, body: [id, contribution] },
      (origin) => new Contribute(id, contribution, entitlementOf(user), origin),
    );
  }
}

function visibleTo(user: User, { index }: IndexFilterQuery): readonly string[] | undefined {
  const entitled = entitlementOf(user);
  return index === undefined ? entitled : [index].filter((each) => entitled?.includes(each) ?? true);
}
