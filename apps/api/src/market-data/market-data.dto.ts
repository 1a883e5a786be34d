import { applyDecorators } from '@nestjs/common';
import { ApiProperty, IntersectionType } from '@nestjs/swagger';
import {
  type ColumnReading,
  DATE_ORDERS,
  type DateOrder,
  DECIMAL_MARKS,
  type DecimalMark,
  FILE_KINDS,
  type FileKind,
  FRACTIONS,
  type Fractions,
  LIMITS,
  type Mapping,
  QUALITIES,
  type RowAsRead,
} from '@plumbline/books';
import type { Fields } from '@plumbline/engine';
import {
  type DisruptionNotice,
  type DisruptionView,
  type FileReport,
  OBSERVATION_STATUSES,
  type ObservationView,
  type ReversalOptions,
  type ReversalReport,
  type SavedMapping,
} from '@plumbline/market-data';
import { DISRUPTION_KINDS } from '@plumbline/methodologies';
import { Transform } from 'class-transformer';
import {
  Checked,
  ChoiceField,
  CountField,
  DateField,
  Field,
  FlagField,
  isText,
  ReasonField,
  TextField,
} from '../http/fields';
import { PeriodQuery } from '../http/reads';

const MOST_ENTRIES = 100;

/** In a query, repeat the parameter. */
function EntriesField(description: string): PropertyDecorator {
  const areEntries = (value: unknown): boolean =>
    Array.isArray(value) && value.length <= MOST_ENTRIES && value.every((each) => isText(each, LIMITS.cellCharacters));
  return applyDecorators(
    Transform(({ value }: { value: unknown }) => (typeof value === 'string' ? [value] : value)),
    Checked(description, `a list of up to ${MOST_ENTRIES} texts`, areEntries, { optional: true, type: [String] }),
  );
}

/** What any file may leave open. */
class DialectFields implements Mapping {
  @ChoiceField('The order of dates that could be read in more than one', DATE_ORDERS, { optional: true })
  dateOrder?: DateOrder;
  @ChoiceField('The decimal mark, where the numbers do not show it', DECIMAL_MARKS, { optional: true })
  decimal?: DecimalMark;
  @ChoiceField("How a price such as 108'165 is written", FRACTIONS, { optional: true }) fractions?: Fractions;
  @TextField("The market's time zone, for ticks that name none and for time stamps", 100, { optional: true })
  zone?: string;
  @TextField("A spreadsheet's sheet", 100, { optional: true }) sheet?: string;
  @EntriesField('The headings of columns to pass over') ignore?: string[];
  @FlagField('Takes names that differ only by letter case or spacing for different series') distinctNames?: boolean;
}

/** What one vendor's file holds. */
class VendorFields implements Mapping {
  @TextField("The name for a vendor's series, or the security of its events", 100, { optional: true }) series?: string;
  @TextField("A vendor's column: its heading, or its number from 1", 300, { optional: true }) column?: string;
  @FlagField("Takes each of a vendor's value columns as a series, named by its heading") allColumns?: boolean;
  @FlagField("A vendor's rows are intraday values") ticks?: boolean;
  @EntriesField('Each is `FIELD=COLUMN`, or `FIELD:=VALUE` for a constant') map?: string[];
  @EntriesField('Each is `COLUMN=VALUE`. Only the rows that have such values are read') where?: string[];
  @ChoiceField('What the rows are to become, if their fields leave that open', FILE_KINDS, { optional: true })
  kind?: FileKind;
}

export class MappingFields extends IntersectionType(DialectFields, VendorFields) {}

export class BookQuery extends DialectFields {
  @TextField('Why recorded values are being corrected', LIMITS.cellCharacters, { optional: true }) reason?: string;
  @TextField("Who the data came from; by default the file's name", 100, { optional: true }) source?: string;
  @FlagField('Reports what would be stored, and stores nothing') dryRun?: boolean;
  @FlagField('Takes a corporate event that the prices contradict, with a warning') insist?: boolean;
  @FlagField('Refuses a large move that no event explains') strict?: boolean;
}

export class ImportQuery extends IntersectionType(BookQuery, VendorFields) {
  @TextField('A saved mapping, which the other parameters amend', 100, { optional: true }) mapping?: string;
}

export class ImportedColumn implements ColumnReading {
  @Field('From 1. Absent for a constant, and for a figure in the title', { optional: true }) number?: number;
  @Field('As the file has it') heading!: string;
  @Field('The field that it gives, or `none`') role!: string;
  @Field('How it is written, or what else it is used for') note!: string;
}

export class ImportedRow implements RowAsRead {
  @Field('Its line in the file') line!: number;
  @ApiProperty({ description: 'As it would be recorded', type: 'object', additionalProperties: { type: 'string' } })
  fields!: Fields;
}

export class ImportedFile implements FileReport {
  @Field("The file's name") file!: string;
  @Field('Of its bytes') sha256!: string;
  @Field('How it was read', { optional: true }) reading?: string;
  @Field('Its layout', { enum: FILE_KINDS }) kind!: FileKind;
  @Field('Its first date', { optional: true }) from?: string;
  @Field('Its last date', { optional: true }) to?: string;
  @Field('Rows that are new') added!: number;
  @Field('Rows that replace a recorded one') corrected!: number;
  @Field('Rows that were on record, or that repeat another') unchanged!: number;
  @Field('Rows marked as having no value') skipped!: number;
  @Field('Where its facts became known. Absent if nothing was stored', { optional: true }) position?: number;
  @Field('In a dry run, the first hundred corrections', { optional: true, type: [String] })
  corrections?: readonly string[];
  @Field('In a dry run, how each column was understood', { optional: true, type: [ImportedColumn] })
  columns?: readonly ColumnReading[];
  @Field('In a dry run, the first three and the last three rows', { optional: true, type: [ImportedRow] })
  rows?: readonly RowAsRead[];
  @Field('The first hundred large moves, and events that were insisted on', { optional: true, type: [String] })
  warnings?: readonly string[];
  @Field('How many of those there are in all', { optional: true }) warningCount?: number;
}

export class ImportAnswer {
  @Field('One for each file', { type: [ImportedFile] }) files!: FileReport[];
}

export class ImportPath {
  @CountField("The position of any of the import's files", 1, Number.MAX_SAFE_INTEGER) position!: number;
}

export class ReversalRequest implements ReversalOptions {
  @ReasonField('Why the import is undone') reason!: string;
  @FlagField('Reports what would be stored, and stores nothing') dryRun?: boolean;
  @FlagField('Leaves alone the rows that have been changed again since. Without it, they refuse the reversal')
  skipChanged?: boolean;
  @FlagField('Reverses the file at that position, and not the others that were imported with it') onlyFile?: boolean;
}

export class ReversedFile extends ImportedFile implements ReversalReport {
  @Field('The position of the imported file that it undoes') reverses!: number;
  @Field('The first hundred rows that were left alone; `skipped` counts them all', { type: [String] })
  changedSince!: readonly string[];
}

export class ReversalAnswer {
  @Field('One for each file', { type: [ReversedFile] }) files!: ReversalReport[];
}

export class MappingRequest extends MappingFields {
  @TextField('Letters, digits, points, hyphens and underscores', 100) name!: string;
}

export class MappingPath {
  @TextField("The mapping's name", 100) name!: string;
}

export class NamedMapping implements SavedMapping {
  @Field('Its name') name!: string;
  @Field('What it says of a file', { type: MappingFields }) mapping!: Mapping;
  @Field('The same, as options of the command line') options!: string;
  @Field('Who saved it') actor!: string;
  @Field('When it was saved') time!: string;
  @Field('Where it was saved') position!: number;
}

export class ObservationsQuery extends PeriodQuery {
  @TextField("The series' name", 100) series!: string;
  @FlagField('Lists the values that were replaced or set aside, and the cancellations too') history?: boolean;
}

export class Observation implements ObservationView {
  @Field('The date that the value is about') date!: string;
  @Field("The series' name") series!: string;
  @Field('Decimal text, as it was given. Empty for a cancellation') value!: string;
  @Field('Its place in the hierarchy of inputs', { enum: QUALITIES }) quality!: ObservationView['quality'];
  @Field('Whether it is used, was corrected, gave way to a better quality, or cancels a value', {
    enum: OBSERVATION_STATUSES,
  })
  status!: ObservationView['status'];
  @Field('Where it became known') position!: number;
  @Field('Who the data came from') source!: string;
  @Field('Who recorded it') actor!: string;
  @Field('When it was recorded') time!: string;
  @Field('The reason given with the import', { optional: true }) reason?: string;
}

export class DisruptionRequest implements DisruptionNotice {
  @TextField('The series that is disrupted', 100) series!: string;
  @ChoiceField('The kind of disruption', DISRUPTION_KINDS) kind!: string;
  @DateField('Its first day or, to end it, its last') date!: string;
  @ReasonField('What happened') reason!: string;
}

export class Disruption implements DisruptionView {
  @Field('Its first day') date!: string;
  @Field('Its last day, or `ongoing`') until!: string;
  @Field('The series that is disrupted') series!: string;
  @Field('The kind of disruption', { enum: DISRUPTION_KINDS }) kind!: string;
  @Field('What happened') reason!: string;
  @Field('Where it became known') position!: number;
}
