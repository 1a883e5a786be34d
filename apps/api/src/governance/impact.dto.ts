import type {
  Impact as ImpactView,
  LevelChange as LevelChangeView,
  WeightChange as WeightChangeView,
} from '@plumbline/governance';
import { Field } from '../http/fields';

class LevelChange implements LevelChangeView {
  @Field('The index day') date!: string;
  @Field('The ticker') ticker!: string;
  @Field('Without the decision. Absent if there would be no level', { optional: true }) before?: string;
  @Field('With the decision. Absent if there would be no level', { optional: true }) after?: string;
  @Field('The difference', { optional: true }) basisPoints?: number;
}

class WeightChange implements WeightChangeView {
  @Field('The ticker') ticker!: string;
  @Field('The holding') id!: string;
  @Field('Without the decision') before!: string;
  @Field('With the decision') after!: string;
}

class TargetChange extends WeightChange {
  @Field("The update's reference date") reference!: string;
}

class Recommendation {
  @Field("By the index's threshold and window", { enum: ['restate', 'decline'] }) action!: 'restate' | 'decline';
  @Field('Why') reason!: string;
}

export class Impact implements ImpactView {
  @Field('The last day that there were prices to calculate', { optional: true }) through?: string;
  @Field('How many levels differ') changedLevels!: number;
  @Field('How many of those have been published') restatedLevels!: number;
  @Field('The first day that differs', { optional: true }) firstChange?: string;
  @Field('The largest difference', { optional: true, type: LevelChange }) largest?: LevelChange;
  @Field('By date. A recorded list of more than 1,500 keeps its two ends', { type: [LevelChange] })
  levels!: readonly LevelChange[];
  @Field('The close at which the weights are compared', { optional: true }) weightsOn?: string;
  @Field('The weights that differ', { type: [WeightChange] }) weights!: readonly WeightChange[];
  @Field('How pro-formas would be decided again', { optional: true, type: [TargetChange] })
  targets?: readonly TargetChange[];
  @Field('What could be misread in these figures', { optional: true, type: [String] }) warnings?: readonly string[];
  @Field('One way; for a family, its largest') turnover!: string;
  @Field("Indexes that are calculated from this one's levels", { type: [String] }) dependents!: readonly string[];
  @Field('Why the index would stop', { optional: true }) stop?: string;
  @Field('For a restatement', { optional: true, type: Recommendation }) recommendation?: Recommendation;
  @Field('A hash of every changed level') digest!: string;
}
