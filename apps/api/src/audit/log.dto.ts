import type { EventView } from '@plumbline/audit';
import type { Cause, LoggedEvent } from '@plumbline/event-log';
import type { RebuildReport } from '@plumbline/indexes';
import { CountField, Field, TextField } from '../http/fields';
import { PeriodQuery } from '../http/reads';

export class EventsQuery extends PeriodQuery {
  @TextField("An index's id", 100, { optional: true }) index?: string;
  @TextField("A stream's name", 200, { optional: true }) stream?: string;
  @TextField("A person's name", 200, { optional: true }) actor?: string;
  @TextField('A type of event', 100, { optional: true }) type?: string;
}

export class EventPath {
  @CountField("The event's position", 1, Number.MAX_SAFE_INTEGER) position!: number;
}

class EventHeading {
  @Field('Its rank in the log') position!: number;
  @Field('When it was recorded') time!: string;
  @Field('Who recorded it') actor!: string;
  @Field('Its type') type!: string;
  @Field('Its stream') stream!: string;
}

export class TrailEntry extends EventHeading implements EventView {
  @Field('The index that it concerns', { optional: true }) index?: string;
  @Field('The command that caused it') command!: string;
  @Field("Shared by all of that command's events") commandId!: string;
  @Field('The position of the event that led to it', { optional: true }) causedBy?: number;
  @Field('What happened') sentence!: string;
}

export class WholeEvent extends EventHeading implements LoggedEvent {
  @Field('Its rank in its stream') streamVersion!: number;
  @Field('The command that caused it', { type: Object }) cause!: Cause;
  @Field('Its content, in the newest schema of its type', { type: Object }) data!: unknown;
}

export class Head {
  @Field('The last position, or the one that `knownAt` stands for') position!: number;
}

export class RebuildAnswer implements RebuildReport {
  @Field('The position that the read models have reached') position!: number;
  @Field('How many published indexes were recalculated') indexes!: number;
  @Field('One for each index that does not recalculate to its published levels', { type: [String] })
  differences!: readonly string[];
}
