import type { DayFiles, DeliveryOutcome, IndicativeLevel, SubscriberFile } from '@plumbline/dissemination';
import { type LatestLevel, LEVEL_STATUSES } from '@plumbline/indexes';
import { DateField, Field, TextField } from '../http/fields';
import { IndexPath } from '../indexes/indexes.dto';

export class FilesPath extends IndexPath {
  @DateField('The index day') date!: string;
}

export class FilePath extends FilesPath {
  @TextField("The file's name", 300) name!: string;
}

export class TickerPath {
  @TextField('The ticker', 100) ticker!: string;
}

class DailyFile implements SubscriberFile {
  @Field('Its name') name!: string;
  @Field('Its content') text!: string;
}

export class FileSet implements DayFiles {
  @Field("The index's id") index!: string;
  @Field('The index day') date!: string;
  @Field('It rises with each restatement that changes the files') version!: number;
  @Field('The files', { type: [DailyFile] }) files!: readonly DailyFile[];
}

class DestinationOutcome implements DeliveryOutcome {
  @Field("The destination's name") destination!: string;
  @Field('How many files were sent') files!: number;
  @Field('Why the rest were not', { optional: true }) failure?: string;
}

export class DeliveryAnswer {
  @Field('One for each destination', { type: [DestinationOutcome] }) destinations!: DestinationOutcome[];
}

class Indicative implements IndicativeLevel {
  @Field('The ticker') ticker!: string;
  @Field('The index day after the last that was published') date!: string;
  @Field('Of the newest tick') time!: string;
  @Field('The level') level!: string;
  @Field('It is no official level, and is never restated', { enum: ['indicative'] }) status!: 'indicative';
  @Field('The position that it was calculated at') position!: number;
}

export class IndicativeAnswer {
  @Field('Absent until that day has a tick', { optional: true, type: Indicative }) indicative?: Indicative;
}

export class LatestLevelRow implements LatestLevel {
  @Field("The index's id") index!: string;
  @Field("The index's name") name!: string;
  @Field('The ticker') ticker!: string;
  @Field('The last published day') date!: string;
  @Field('Its level') level!: string;
  @Field('The level of the index day before', { optional: true }) previous?: string;
  @Field('Whether it is live', { enum: LEVEL_STATUSES }) status!: LatestLevel['status'];
  @Field('Such as a carried price', { type: [String] }) flags!: readonly string[];
}
