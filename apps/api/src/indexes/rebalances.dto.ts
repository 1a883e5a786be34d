import { FIRST_DAY, LAST_DAY, yearOf } from '@plumbline/calendar';
import {
  type IsoKeyDates,
  REBALANCE_STATUSES,
  type RebalanceView,
  type RecordedDivisorChange,
} from '@plumbline/indexes';
import { UPDATE_KINDS } from '@plumbline/methodologies';
import { ChoiceField, CountField, Field } from '../http/fields';
import { PageQuery, PeriodQuery } from '../http/reads';

export class KeyDatesQuery extends PageQuery {
  @CountField('The year of the effective dates', yearOf(FIRST_DAY) + 1, yearOf(LAST_DAY)) year!: number;
}

export class KeyDates implements IsoKeyDates {
  @Field('The kind of update', { enum: UPDATE_KINDS }) kind!: IsoKeyDates['kind'];
  @Field('When its data is captured') reference!: string;
  @Field('When its changes are announced', { optional: true }) announcement?: string;
  @Field('When subscribers first get its weights', { optional: true }) proForma?: string;
  @Field('After whose close it is to take effect') effective!: string;
}

export class RebalancesQuery extends PeriodQuery {
  @ChoiceField('By default, both', REBALANCE_STATUSES, { optional: true }) status?: RebalanceView['status'];
}

class Target {
  @Field('The security') id!: string;
  @Field('As fixed on the reference date, to ten places') weight!: string;
}

export class Rebalance extends KeyDates implements RebalanceView {
  @Field("The index's id") index!: string;
  @Field("The ticker; for an index with several return types, the index's id") ticker!: string;
  @Field('Whether it has taken effect', { enum: REBALANCE_STATUSES }) status!: RebalanceView['status'];
  @Field('The day on which it took effect, or is due to') date!: string;
  @Field('By id', { type: [Target] }) targets!: RebalanceView['targets'];
  @Field('Securities that join', { type: [String] }) additions!: readonly string[];
  @Field('Securities that leave', { type: [String] }) deletions!: readonly string[];
  @Field("One way, at the reference date's prices") turnover!: string;
  @Field('Left out only for want of a price on the reference date', { type: [String] }) unpriced!: readonly string[];
  @Field('Where it became known') position!: number;
}

export class DivisorChange implements RecordedDivisorChange {
  @Field('The index day') date!: string;
  @Field('A type of corporate event, a rebalance, a maintenance or a decision') cause!: string;
  @Field('The security whose event caused it', { optional: true }) id?: string;
  @Field('Where that event became known', { optional: true }) eventPosition?: number;
  @Field('The divisor before') before!: string;
  @Field('The divisor after') after!: string;
}
