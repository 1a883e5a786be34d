import {
  CORRECTION_STATUSES,
  type Difference,
  type UnappliedCorrection,
  type Mark,
  MARK_KINDS,
  type Timeline,
  type Use,
  USES,
} from '@plumbline/audit';
import { InputChange } from '../governance/changes.dto';
import { CountField, DateField, Field, TextField } from '../http/fields';
import { PageOf, PageQuery } from '../http/reads';

export class DiffQuery extends PageQuery {
  @TextField('The ticker', 100) ticker!: string;
  @TextField('The first moment, a log position, an ISO instant or `now`. `knownAt` is the second', 40) since!: string;
  @DateField('The close at which weights are compared; by default, the last that both moments have', { optional: true })
  date?: string;
}

export class DifferenceRow implements Difference {
  @Field('The index day') date!: string;
  @Field('The ticker') ticker!: string;
  @Field('The holding, for a weight. Absent for a level', { optional: true }) id?: string;
  @Field('At the first moment', { optional: true }) before?: string;
  @Field('At the second moment', { optional: true }) after?: string;
  @Field('The whole change, in basis points', { optional: true }) changeBp?: string;
  @Field("This cause's part of it", { optional: true }) causeBp?: string;
  @Field("The cause's position") position!: number;
  @Field('The correction or decision') cause!: string;
  @Field('The decision that changed it. Absent for a level that is new', { optional: true }) proposal?: string;
  @Field('The members who approved that', { optional: true, type: [String] }) approvedBy?: readonly string[];
  @Field('Up to ten inputs that the cause changed, nearest to the day', { optional: true, type: [InputChange] })
  inputs?: Difference['inputs'];
  @Field('How many inputs it changed in all', { optional: true }) inputCount?: number;
}

class DecidingVote {
  @Field('The member') actor!: string;
  @Field('When they voted') time!: string;
  @Field('Their reason') reason!: string;
}

export class Correction implements UnappliedCorrection {
  @Field("The ticker's index, or one that it is calculated from") index!: string;
  @Field('The restatement that would take it in') proposal!: string;
  @Field('Why the levels go without it', { enum: CORRECTION_STATUSES }) status!: UnappliedCorrection['status'];
  @Field('The first day that it can affect') from!: string;
  @Field('The proposal that undid an approved restatement', { optional: true }) rescindedBy?: string;
  @Field('The votes that declined or rescinded it', { type: [DecidingVote] }) votes!: UnappliedCorrection['votes'];
  @Field('Up to ten of the inputs that it changes', { type: [InputChange] }) inputs!: UnappliedCorrection['inputs'];
  @Field('How many it changes in all') inputCount!: number;
}

export class DifferenceRowPage extends PageOf(DifferenceRow) {
  @Field('The position that the first moment resolved to') since!: number;
  @Field('Corrections that await a vote, or were turned down after the first moment', { type: [Correction] })
  unappliedCorrections!: readonly Correction[];
}

export class UsesQuery extends PageQuery {
  @TextField("A series, or a parent index's ticker", 100, { optional: true }) series?: string;
  @DateField("The date of that series' value", { optional: true }) date?: string;
  @CountField("An import's position, in place of a series and a date", 1, Number.MAX_SAFE_INTEGER, { optional: true })
  event?: number;
}

export class UseRow implements Use {
  @Field('The index day') date!: string;
  @Field('The ticker') ticker!: string;
  @Field('The level') level!: string;
  @Field("Whether that day's formula names the value, or its pinned facts only held it", { enum: USES })
  how!: Use['how'];
  @Field('The version of the value that it used', { optional: true }) value?: string;
  @Field('Where that version became known') inputPosition!: number;
  @Field('Where the level became known') position!: number;
  @Field('The restatement that has replaced the level', { optional: true }) replacedAt?: number;
}

class TimelineMark implements Mark {
  @Field('The day that it is about') date!: string;
  @Field('What kind of thing happened', { enum: MARK_KINDS }) kind!: Mark['kind'];
  @Field('What happened') text!: string;
  @Field('Its event') position!: number;
  @Field('Its decision', { optional: true }) proposal?: string;
}

class DefinitionVersion {
  @Field('Its number') version!: number;
  @Field('The first day that it determines') from!: string;
  @Field('The definition', { type: Object }) definition!: Timeline['versions'][number]['definition'];
}

class HoldingHistory {
  @Field('The holding') id!: string;
  @Field('One for each of the dates', { type: [String] }) weights!: readonly string[];
}

export class IndexTimeline implements Timeline {
  @Field('Up to the last published day', { type: [TimelineMark] }) marks!: readonly TimelineMark[];
  @Field('Those that have been in force', { type: [DefinitionVersion] }) versions!: readonly DefinitionVersion[];
  @Field('The last days of up to 120 publications', { type: [String] }) dates!: readonly string[];
  @Field('The six largest of the last close', { type: [HoldingHistory] }) holdings!: readonly HoldingHistory[];
}
