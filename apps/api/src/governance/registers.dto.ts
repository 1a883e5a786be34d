import {
  type Communication,
  COMPLAINT_OUTCOMES,
  type ComplaintOutcome,
  type ComplaintView,
} from '@plumbline/governance';
import { ChoiceField, DateField, Field, InstantField, ReasonField, TextField } from '../http/fields';

export class ComplaintPath {
  @TextField("The complaint's id", 200) id!: string;
}

export class ComplaintRequest {
  @TextField('Who complains', 200) from!: string;
  @ReasonField('The complaint') text!: string;
  @DateField('When it came; by default, today', { optional: true }) received?: string;
}

export class DocumentQuery {
  @TextField("The document's file name", 200) name!: string;
}

export class AssignmentRequest {
  @TextField('A user with the role oversight, who was not involved', 100) investigator!: string;
}

export class ClosingRequest {
  @ChoiceField('The outcome', COMPLAINT_OUTCOMES) outcome!: ComplaintOutcome;
  @ReasonField('What the investigation found') findings!: string;
  @DateField('When the complainant was told') toldOn!: string;
}

export class ComplaintRow implements ComplaintView {
  @Field("The complaint's id") id!: string;
  @Field("The index's id") index!: string;
  @Field('Who complained') from!: string;
  @Field('The complaint') text!: string;
  @Field('When it came') received!: string;
  @Field('Where it was recorded') position!: number;
  @Field('The names of its documents', { type: [String] }) documents!: readonly string[];
  @Field('Who investigates it', { optional: true }) investigator?: string;
  @Field('Absent while it is open', { optional: true, enum: COMPLAINT_OUTCOMES }) outcome?: ComplaintOutcome;
  @Field('What the investigation found', { optional: true }) findings?: string;
  @Field('When the complainant was told', { optional: true }) toldOn?: string;
}

export class CommunicationRequest {
  @TextField('The contributor or submitter', 200) party!: string;
  @TextField('Such as telephone or email', 50) channel!: string;
  @ReasonField('What was said') text!: string;
  @InstantField('When; by default, now', { optional: true }) at?: string;
}

export class CommunicationRow implements Communication {
  @Field("The index's id") index!: string;
  @Field('When it took place') at!: string;
  @Field('The contributor or submitter') party!: string;
  @Field('Such as telephone or email') channel!: string;
  @Field('What was said') text!: string;
  @Field('Who recorded it') actor!: string;
  @Field("That event's position") position!: number;
}
