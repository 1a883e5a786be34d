import { LIMITS } from '@plumbline/books';
import { type AnnouncementView, type ConsultationView, PROPOSAL_STATUSES } from '@plumbline/governance';
import { CountField, Field, FlagField, ReasonField, TextField } from '../http/fields';
import { PageQuery } from '../http/reads';

export class AnnounceRequest {
  @TextField('Added to the generated text. Needed to announce a decision again', LIMITS.cellCharacters, {
    optional: true,
  })
  note?: string;
}

export class NewAnnouncement {
  @Field("The announcement's id") id!: string;
  @Field("The index's id") index!: string;
  @Field('The decision that it announces') proposal!: string;
  @Field("That decision's kind") kind!: string;
  @Field('Generated from the decision') text!: string;
  @Field('Earlier announcements that it replaces', { type: [String] }) supersedes!: readonly string[];
}

export class Announcement extends NewAnnouncement implements AnnouncementView {
  @Field('When it was made') time!: string;
  @Field("Its event's position") position!: number;
  @Field('The announcement that replaced it', { optional: true }) supersededBy?: string;
}

export class IndexFilterQuery extends PageQuery {
  @TextField("An index's id", 100, { optional: true }) index?: string;
}

export class CommentRequest {
  @ReasonField('The comment') text!: string;
  @TextField('Who made it, if staff record it for someone else', 100, { optional: true }) from?: string;
  @FlagField('Keeps it, and its reply, from other users') confidential?: boolean;
}

export class ReplyRequest {
  @CountField("The comment's number", 1, 1_000_000) comment!: number;
  @ReasonField('The reply') text!: string;
}

export class CommentAnswer {
  @Field("The proposal's id") id!: string;
  @Field("The comment's number") comment!: number;
}

class PublicComment {
  @Field('Its number') number!: number;
  @Field('Who made it') from!: string;
  @Field('What it says') text!: string;
  @Field("The administrator's reply", { optional: true }) reply?: string;
}

export class PublicConsultation implements ConsultationView {
  @Field("The proposal's id") id!: string;
  @Field("The index's id") index!: string;
  @Field('Where the proposal stands', { enum: PROPOSAL_STATUSES }) status!: ConsultationView['status'];
  @Field('When comments close') closes!: string;
  @Field('From whose close the change would take over') date!: string;
  @Field('Why it is proposed') reason!: string;
  @Field('Each field that would change', { type: [String] }) changes!: readonly string[];
  @Field('Those that are not confidential', { type: [PublicComment] }) comments!: readonly PublicComment[];
  @Field('How many are') confidentialComments!: number;
}
