import {
  type Explanation as ExplanationView,
  LEVEL_STATUSES,
  LEVEL_VERSIONS,
  type LevelFilter,
  type LevelStatus,
  type LevelView,
  type Provenance,
  type WeightView,
} from '@plumbline/indexes';
import { Correction } from '../audit/replay.dto';
import { ChoiceField, DateField, Field, NamesField, TextField } from '../http/fields';
import { MomentQuery, PeriodQuery } from '../http/reads';

export class LevelsQuery extends PeriodQuery {
  @NamesField('By default, every ticker') ticker?: string[];
  @ChoiceField('Which figure to give for a day that was restated', LEVEL_VERSIONS, { optional: true })
  as?: LevelFilter['as'];
}

export class LevelPath {
  @TextField('The ticker', 100) ticker!: string;
  @DateField('The index day') date!: string;
}

export class ExplanationQuery extends MomentQuery {
  @TextField('A security, to explain why it is in or out', 100, { optional: true }) id?: string;
}

class DatedLevel {
  @Field('The index day') date!: string;
  @Field('The ticker') ticker!: string;
  @Field("Decimal text, with the definition's number of places") level!: string;
  @Field('Back-tested until the index is launched', { enum: LEVEL_STATUSES }) status!: LevelStatus;
  @Field('The facts were read as known at this position') inputsAt!: number;
}

export class Level extends DatedLevel implements LevelView {
  @Field('What is unusual about the day', { type: [String] }) flags!: readonly string[];
  @Field('Of the event that published it') position!: number;
}

export class Weight implements WeightView {
  @Field('The index day') date!: string;
  @Field('The ticker') ticker!: string;
  @Field('A series or security, or CASH') id!: string;
  @Field('A fraction of the level, to ten places') weight!: string;
  @Field('Units, index shares or face amount', { optional: true }) units?: string;
  @Field('The price that the holding is valued at', { optional: true }) price?: string;
}

class Signature {
  @Field("The event's position") position!: number;
  @Field('Who recorded it') actor!: string;
  @Field('When') time!: string;
}

class InputSource extends Signature implements Provenance {
  @Field('Who the data came from') source!: string;
  @Field('The file that held it', { optional: true }) file?: string;
  @Field('The reason given with it', { optional: true }) reason?: string;
}

class Flag {
  @Field('As it stands beside the level') name!: string;
  @Field('What happened') note!: string;
}

class TraceEntry {
  @Field('Decides which other fields are present', {
    enum: ['parameter', 'previous', 'input', 'step', 'limit', 'fact', 'note', 'rule', 'table'],
  })
  kind!: string;
  @Field('What it is, in words') label!: string;
  @Field('Its name in formulas', { optional: true }) symbol?: string;
  @Field('Decimal text', { optional: true }) value?: string;
  @Field("A step's formula, in symbols", { optional: true }) formula?: string;
  @Field("The same formula, with the day's numbers", { optional: true }) working?: string;
  @Field("An input's series", { optional: true }) series?: string;
  @Field('The date that an input is about', { optional: true }) date?: string;
  @Field('Where an input or fact became known', { optional: true }) position?: number;
  @Field('Whether a limit bound', { optional: true }) bound?: boolean;
  @Field('Whether a rule was met', { optional: true }) passed?: boolean;
  @Field('What a rule found', { optional: true }) detail?: string;
  @Field("A table's columns", { optional: true, type: [String] }) columns?: readonly string[];
  @Field("A table's rows", { optional: true, type: [[String]] }) rows?: readonly (readonly string[])[];
}

class Review {
  @Field('The reference date') date!: string;
  @Field('The rules, as they were applied', { type: [TraceEntry] }) rules!: TraceEntry[];
}

class Security {
  @Field('The security') id!: string;
  @Field("At the day's close. Absent if it is not held", { optional: true }) weight?: string;
  @Field('What the reviews do not show', { type: [String] }) reasons!: string[];
  @Field('Each review that bears on the day, oldest first', { type: [Review] }) reviews!: Review[];
}

export class Explanation extends DatedLevel implements ExplanationView {
  @Field("The index's id") index!: string;
  @Field("The index's name") name!: string;
  @Field('Its methodology') methodology!: string;
  @Field('The version of the definition that ran') definitionVersion!: number;
  @Field('The version of the engine that published it') engineVersion!: number;
  @Field('The event that published it', { type: Signature }) publication!: ExplanationView['publication'];
  @Field('What is unusual about the day', { type: [Flag] }) flags!: ExplanationView['flags'];
  @Field('In the order of the calculation', { type: [TraceEntry] }) trace!: ExplanationView['trace'];
  @Field('With `id`: why that security is in or out', { optional: true, type: Security })
  security?: ExplanationView['security'];
  @Field('One for each position that the trace names', { type: [InputSource] }) sources!: ExplanationView['sources'];
  @Field('Corrections on record that bear on this level, and that it goes without', { type: [Correction] })
  unappliedCorrections!: readonly Correction[];
}
