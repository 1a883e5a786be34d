import type { Issuance, IssuedExtract } from '@plumbline/audit';
import type { Statement, StatementSection } from '@plumbline/extracts';
import { DateField, Field, FlagField, TextField } from '../http/fields';
import { MomentQuery } from '../http/reads';

const FROM_BASE = 'Holds the inputs from the base date on, and not only from the state that the period opens with';

export class ExtractQuery extends MomentQuery {
  @DateField('The first date') from!: string;
  @DateField('The last date') to!: string;
  @FlagField(FROM_BASE) fromBase?: boolean;
}

export class IssueRequest {
  @DateField('The first date') from!: string;
  @DateField('The last date') to!: string;
  @FlagField(FROM_BASE) fromBase?: boolean;
  @TextField('The name of a user with the role regulator', 100) regulator!: string;
}

export class ExtractPath {
  @TextField("The extract's id", 200) id!: string;
}

export class NewExtract implements Issuance {
  @Field("The extract's id") id!: string;
  @Field("The index's id") index!: string;
  @Field('The first date') from!: string;
  @Field('The last date') to!: string;
  @Field('Whom it is issued to') regulator!: string;
  @Field('The position that it is as known at') knownAt!: number;
  @Field('The hash of the ZIP file') sha256!: string;
  @Field('What data of format 1 made it disclose, or leave unproved', { type: [String], optional: true })
  warnings?: readonly string[];
}

export class ExtractRow extends NewExtract implements IssuedExtract {
  @Field('Who issued it') issuedBy!: string;
  @Field('When') time!: string;
  @Field("That event's position") position!: number;
  @Field('How often it has been downloaded') downloads!: number;
}

class Section implements StatementSection {
  @Field('Its heading') heading!: string;
  @Field('Its text') text!: string;
}

class Parameter {
  @Field('As in the definition') name!: string;
  @Field('Text, or JSON for anything else') value!: string;
}

export class BenchmarkStatement implements Statement {
  @Field("The index's id") index!: string;
  @Field('The version of the definition that it is generated from') version!: number;
  @Field('The points of Article 27', { type: [Section] }) sections!: readonly Section[];
  @Field("The methodology's parameters", { type: [Parameter] }) parameters!: readonly Parameter[];
}
