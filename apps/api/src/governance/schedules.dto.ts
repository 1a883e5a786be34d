import { parseTimeOfDay } from '@plumbline/calendar';
import { SIGN_OFF_STATUSES, type SignOff, type SignOffTerms } from '@plumbline/governance';
import { Checked, Field, NamesField, ReasonField, TextField } from '../http/fields';

const isTimeOfDay = (value: unknown): boolean =>
  typeof value === 'string' && value.length === 'HH:MM'.length && parseTimeOfDay(value) !== undefined;

export class SchedulePath {
  @TextField("The sign-off's id", 100) id!: string;
}

export class ScheduleRequest implements SignOffTerms {
  @NamesField('Ids or tickers; by default, every index, now or later') indexes?: string[];
  @Checked('The time of day from which that day may be published', 'a time from 00:00 to 23:59', isTimeOfDay)
  at!: string;
  @TextField('The time zone, such as America/New_York', 100) zone!: string;
  @ReasonField('Why') reason!: string;
}

export class Schedule implements SignOff {
  @Field('Its id') id!: string;
  @Field('Absent for every index', { optional: true, type: [String] }) indexes?: readonly string[];
  @Field('The time of day') at!: string;
  @Field('The time zone') zone!: string;
  @Field('Why') reason!: string;
  @Field('In whose name the days are published') operator!: string;
  @Field('When it was given') time!: string;
  @Field('Of its event') position!: number;
  @Field('It lapses while its operator is revoked, or is no operator', { enum: SIGN_OFF_STATUSES })
  status!: SignOff['status'];
}
