import { OmitType } from '@nestjs/swagger';
import type * as Governance from '@plumbline/governance';
import { EPISODE_KINDS, SIDES } from '@plumbline/governance';
import { Checked, DateField, Field, FlagField, TextField } from '../http/fields';
import { ImportQuery } from '../market-data/market-data.dto';

function BasisPointsField(description: string): PropertyDecorator {
  const isValid = (value: unknown): boolean => typeof value === 'string' && /^\d{1,6}(\.\d{1,9})?$/.test(value);
  return Checked(description, 'a number of basis points, such as 0.5', isValid, { optional: true, type: String });
}

export class ReconciliationPath {
  @TextField('The ticker', 100) ticker!: string;
}

const FOR_IMPORTS_ALONE = ['reason', 'source', 'dryRun', 'insist', 'strict', 'ticks', 'mapping'] as const;

export class ReconciliationQuery extends OmitType(ImportQuery, FOR_IMPORTS_ALONE) {
  @DateField('The first day to compare', { optional: true }) from?: string;
  @DateField('The last day to compare', { optional: true }) to?: string;
  @BasisPointsField('The largest difference that is no break. By default, one unit of the last place that both publish')
  toleranceBp?: string;
  @DateField('The close that the weights are of. By default, the last day compared', { optional: true }) date?: string;
  @BasisPointsField('The same for a weight, in basis points of the index. By default, 1') weightToleranceBp?: string;
  @FlagField('Records the outcome, which extracts then include') record?: boolean;
}

export class Break implements Governance.Break {
  @Field('The day') date!: string;
  @Field('The ticker') ticker!: string;
  @Field('The published level') ours!: string;
  @Field("The file's level") theirs!: string;
  @Field('Ours less theirs, in basis points of theirs') differenceBp!: string;
}

export class Episode implements Governance.Episode {
  @Field('Whether the difference went away the next day, stayed, or is too recent to tell', { enum: EPISODE_KINDS })
  kind!: Governance.Episode['kind'];
  @Field('Its first day') from!: string;
  @Field('Its last day') to!: string;
  @Field('How many breaks it has') days!: number;
  @Field('The difference on its first day') differenceBp!: string;
  @Field('What happened to the index on its first day', { type: [String] }) causes!: readonly string[];
}

export class WeightBreak implements Governance.WeightBreak {
  @Field('The security') id!: string;
  @Field('Our weight, as a fraction', { optional: true }) ours?: string;
  @Field("The file's weight", { optional: true }) theirs?: string;
  @Field('Ours less theirs, in basis points of the index', { optional: true }) differenceBp?: string;
  @Field('The side that does not hold it', { optional: true, enum: SIDES })
  missingFrom?: Governance.WeightBreak['missingFrom'];
}

export class WeightComparison implements Governance.WeightComparison {
  @Field('The close that was compared') date!: string;
  @Field("The file's name") file!: string;
  @Field('Of its bytes') sha256!: string;
  @Field('The largest difference that is no break') toleranceBp!: string;
  @Field('By security', { type: [WeightBreak] }) breaks!: readonly WeightBreak[];
}

export class ReconciliationCounts implements Governance.ReconciliationCounts {
  @Field('The days that both sides have') compared!: number;
  @Field('The breaks in levels') breaks!: number;
  @Field('The episodes that they make') episodes!: number;
  @Field('The days that the file lacks') onlyOurs!: number;
  @Field('The days that have no published level') onlyTheirs!: number;
  @Field('The breaks in weights') weightBreaks!: number;
}

export class Reconciliation implements Governance.Reconciliation {
  @Field('The index') index!: string;
  @Field('The ticker') ticker!: string;
  @Field("The file's name") file!: string;
  @Field('Of its bytes') sha256!: string;
  @Field('The position at which the published levels were read') knownAt!: number;
  @Field('Absent if only rounding was allowed for', { optional: true }) toleranceBp?: string;
  @Field('The first day that both sides have') from!: string;
  @Field('The last') to!: string;
  @Field('Of each list in full. A recorded outcome keeps the first 1,000 of each') counts!: ReconciliationCounts;
  @Field('Oldest first', { type: [Break] }) breaks!: readonly Break[];
  @Field('The first 50 runs of breaks with much the same difference', { type: [Episode] })
  episodes!: readonly Episode[];
  @Field('The days that the file lacks', { type: [String] }) onlyOurs!: readonly string[];
  @Field('The days that have no published level', { type: [String] }) onlyTheirs!: readonly string[];
  @Field('If a file of constituents was given', { optional: true }) weights?: WeightComparison;
}

export class RecordedReconciliation extends Reconciliation implements Governance.RecordedReconciliation {
  @Field('Who recorded it') actor!: string;
  @Field('When') time!: string;
  @Field('Of its event') position!: number;
}
