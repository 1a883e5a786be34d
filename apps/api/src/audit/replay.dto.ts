import { type Difference, type Use, USES } from '@plumbline/audit';
import { CountField, DateField, Field, TextField } from '../http/fields';
import { PageQuery } from '../http/reads';

export class DiffQuery extends PageQuery {
  @TextField('The ticker', 100) ticker!: string;
  @TextField('The first moment, a log position or an ISO instant. `knownAt` is the second', 40) since!: string;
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
