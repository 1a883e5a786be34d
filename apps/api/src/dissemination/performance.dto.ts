import type * as engine from '@plumbline/engine';
import { DateField, Field, TextField } from '../http/fields';
import { MomentQuery } from '../http/reads';

export class PerformancePath {
  @TextField('The ticker', 100) ticker!: string;
}

export class PerformanceQuery extends MomentQuery {
  @DateField('The first date', { optional: true }) from?: string;
  @DateField('The last date', { optional: true }) to?: string;
}

export class PeriodStatistics implements engine.PeriodStatistics {
  @Field('1m, 3m, 6m, ytd, 1y, 3y, 5y, 10y, a calendar year, or all') period!: string;
  @Field('Over the whole period, as a fraction', { optional: true }) return?: string;
  @Field('√252 × the sample deviation of simple daily returns', { optional: true }) volatility?: string;
  @Field('The deepest fall from an earlier high. It is negative, or zero', { optional: true }) maxDrawdown?: string;
  @Field('The return a year, for a period of more than a year', { optional: true }) annualisedReturn?: string;
  @Field('One way, summed over the scheduled updates', { optional: true }) turnover?: string;
  @Field('The close that the period is measured from') from!: string;
  @Field('Its last close') to!: string;
}

export class Statistics {
  @Field('One for each period', { type: [PeriodStatistics] }) items!: PeriodStatistics[];
  @Field('The position that the answer was read at') knownAt!: number;
}

class FactsheetLevel implements engine.FactsheetLevel {
  @Field('The index day') date!: string;
  @Field('Decimal text') level!: string;
  @Field('False for a back-tested level') isLive!: boolean;
}

class FactsheetHolding implements engine.FactsheetHolding {
  @Field('A series or security, or CASH') id!: string;
  @Field('A fraction of the level') weight!: string;
  @Field('The company or the issuer', { optional: true }) name?: string;
  @Field('Its sector', { optional: true }) sector?: string;
}

export class Factsheet implements engine.Factsheet {
  @Field('The ticker') ticker!: string;
  @Field("The index's name") name!: string;
  @Field('What it measures') description!: string;
  @Field('Its methodology') methodology!: string;
  @Field('Its currency') currency!: string;
  @Field('Its first day') baseDate!: string;
  @Field('Its first level') baseValue!: number;
  @Field('Oldest first', { type: [FactsheetLevel] }) levels!: readonly FactsheetLevel[];
  @Field('One for each period', { type: [PeriodStatistics] }) statistics!: readonly PeriodStatistics[];
  @Field('At the last close, largest first', { type: [FactsheetHolding] }) holdings!: readonly FactsheetHolding[];
}

class BacktestTarget implements engine.TargetWeight {
  @Field('The effective date') date!: string;
  @Field('The ticker') ticker!: string;
  @Field('The security') id!: string;
  @Field('As fixed on the reference date') weight!: string;
}

class BacktestStop {
  @Field('The first day with no level') date!: string;
  @Field('What is missing') reason!: string;
}

export class BacktestResults implements engine.BacktestResults {
  @Field("The draft's id") index!: string;
  @Field('One for each ticker, with its levels', { type: [Factsheet] }) factsheets!: readonly Factsheet[];
  @Field('Of each full rebalance', { type: [BacktestTarget] }) targets!: readonly BacktestTarget[];
  @Field('Why it went no further', { optional: true, type: BacktestStop }) stop?: BacktestStop;
}
