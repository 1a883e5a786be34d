import { type FileKind, LIMITS, SERIES_KINDS } from '@plumbline/books';
import { RECORD_KINDS } from '@plumbline/engine';
import type { FileReport, ObservationView } from '@plumbline/market-data';
import { Field, FlagField, TextField } from '../http/fields';
import { PeriodQuery } from '../http/reads';

export class ImportQuery {
  @TextField('Why recorded values are being corrected', LIMITS.cellCharacters, { optional: true }) reason?: string;
  @TextField("Who the data came from; by default the file's name", 100, { optional: true }) source?: string;
  @FlagField('Reports what would be stored, and stores nothing') dryRun?: boolean;
}

export class ImportedFile implements FileReport {
  @Field("The file's name") file!: string;
  @Field('Of its bytes') sha256!: string;
  @Field('Its layout', { enum: [...SERIES_KINDS, ...RECORD_KINDS] }) kind!: FileKind;
  @Field('Its first date', { optional: true }) from?: string;
  @Field('Its last date', { optional: true }) to?: string;
  @Field('Rows that are new') added!: number;
  @Field('Rows that replace a recorded one') corrected!: number;
  @Field('Rows that were on record, or that repeat another') unchanged!: number;
  @Field('Rows marked as having no value') skipped!: number;
  @Field('Where its facts became known. Absent if nothing was stored', { optional: true }) position?: number;
}

export class ImportAnswer {
  @Field('One for each file', { type: [ImportedFile] }) files!: FileReport[];
}

export class ObservationsQuery extends PeriodQuery {
  @TextField("The series' name", 100) series!: string;
  @FlagField('Lists replaced values too') history?: boolean;
}

export class Observation implements ObservationView {
  @Field('The date that the value is about') date!: string;
  @Field("The series' name") series!: string;
  @Field('Decimal text, as it was given') value!: string;
  @Field('Whether a correction has replaced it', { enum: ['current', 'replaced'] }) status!: ObservationView['status'];
  @Field('Where it became known') position!: number;
  @Field('Who the data came from') source!: string;
  @Field('Who recorded it') actor!: string;
  @Field('When it was recorded') time!: string;
  @Field('The reason given with the import', { optional: true }) reason?: string;
}
