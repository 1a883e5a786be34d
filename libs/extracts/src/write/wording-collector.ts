import { type Day, toDay } from '@plumbline/calendar';
import { everyVersionOf, type RunRequest, type RunResult, versionOn } from '@plumbline/engine';
import { type Focus, hasCorrection, methodologyOf, type TraceEntry } from '@plumbline/methodologies';
import type { Period } from '../recalculate/figures';
import type { Issue } from '../recalculate/history';
import type { Ledger } from '../recalculate/ledger';
import type { RecalculationOptions } from '../recalculate/recalculate';
import type { Wording } from './rendering-1/wording';
import { statementWordingOf } from './statement';

interface TracedDay {
  readonly version: number;
  readonly day: Day;
  readonly focus: Focus;
  entries?: readonly TraceEntry[];
}

/** Gathers this release's wording for an extract. The formulas come from the calculation's own trace. */
export class WordingCollector {
  private readonly days: readonly TracedDay[];

  constructor(
    private readonly ledger: Ledger,
    private readonly period: Period,
    private readonly engine: RecalculationOptions['run'],
  ) {
    const current = ledger.history.issues.filter(
      ({ from, to, until }) => until === undefined && from <= period.to && to >= period.from,
    );
    this.days = [...new Set(current.map(({ definitionVersion }) => definitionVersion))].flatMap((version) =>
      daysToTrace(
        current.filter(({ definitionVersion }) => definitionVersion === version),
        period,
      ).map((day) => ({ version, ...day })),
    );
  }

  /** Runs the engine, and traces a few of the days while their facts are at hand. A day's current publication runs last. */
  readonly run = async (request: RunRequest): Promise<RunResult> => {
    const result = await this.engine(request);
    for (const traced of this.days.filter(({ day }) => result.days.some((each) => each.day === day))) {
      const { day, focus } = traced;
      const previous = result.states.findLast((state) => state.day < day) ?? request.previous;
      const again = await this.engine({ ...request, previous, through: day, keepStatesAt: [], focus });
      traced.entries = again.traced?.entries;
    }
    return result;
  };

  /** Once the period has been recalculated through `run`. */
  wording(): Wording {
    const rules = this.ledger.history.rules();
    const versions = everyVersionOf(rules).flatMap(({ definition, amendment }) => {
      const version = rules.version + amendment;
      const days = this.days.filter((day) => day.version === version);
      if (days.length === 0) return [];
      const entries = days.flatMap((day) => day.entries ?? []);
      const corrections = Object.values(methodologyOf(definition).corrections);
      return {
        version,
        corrections: corrections.filter((each) => hasCorrection(definition, each)).map((each) => each.description),
        symbols: symbolsIn(entries),
        rules: [...new Set(entries.flatMap((entry) => (entry.kind === 'rule' ? entry.label : [])))],
      };
    });
    return { statement: statementWordingOf(versionOn(rules, toDay(this.period.to)).definition), versions };
  }
}

/** The last day shows the daily formulas of each ticker, and the last review and its effective day show the rest. */
function daysToTrace(issues: readonly Issue[], { from, to }: Period): Pick<TracedDay, 'day' | 'focus'>[] {
  const holds = (date: string): boolean => date >= from && date <= to;
  const levels = issues.flatMap((issue) => issue.levels).filter(({ date }) => holds(date));
  const review = issues.flatMap(({ rebalances }) => rebalances).findLast(({ reference }) => holds(reference));
  const effect = issues.flatMap(({ effected = [] }) => effected).findLast(({ date }) => holds(date));
  return [
    ...[...levels.filter(({ date }) => date === levels.at(-1)?.date), ...(effect ? [effect] : [])].map(
      ({ date, ticker }) => ({ day: toDay(date), focus: { ticker } }),
    ),
    ...(review ? [{ day: toDay(review.reference), focus: { ticker: review.ticker, id: review.ids[0] } }] : []),
  ];
}

function symbolsIn(entries: readonly TraceEntry[]): Wording['versions'][number]['symbols'] {
  const symbols = entries.flatMap((entry) =>
    'symbol' in entry
      ? { symbol: entry.symbol, meaning: entry.label, formula: entry.kind === 'step' ? entry.formula : undefined }
      : [],
  );
  return [...new Map(symbols.map((each) => [`${each.symbol}\n${each.formula ?? ''}`, each])).values()];
}
