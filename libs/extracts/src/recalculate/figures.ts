import { isoDate, toDay } from '@plumbline/calendar';
import { holdersOf, needsOf, ResolvedRules, versionOn, weightsAt } from '@plumbline/engine';
import { lastOf, LevelsRestated, viewOf } from '@plumbline/indexes/plain';
import { toPlaces, WEIGHT_PLACES } from '@plumbline/methodologies';
import { compareText } from '@plumbline/refusal';
import type { Table } from '../table';
import type { Issue } from './history';
import type { Ledger } from './ledger';
import { recalculate, type RecalculationOptions } from './recalculate';

export interface Period {
  readonly from: string;
  readonly to: string;
}

/** A period's levels and weights, each recalculated, and what that read. */
export interface Figures {
  readonly levels: Table;
  readonly weights: Table;
  /** The publications that hold any of the period's days, with those that were replaced. */
  readonly issues: readonly Issue[];
  /** How many levels were recalculated. */
  readonly recalculated: number;
  /** The date of the earliest state that they started from. Absent if any started from the base date. */
  readonly startsFrom?: string;
  /** What each series is to the index. */
  readonly roles: ReadonlyMap<string, 'price' | 'other'>;
  readonly ticks: ReadonlySet<string>;
  /** The earliest day that the period's publications look back to. */
  readonly readsFrom: number;
}

/** Past this, weights are given for the last index day of each month. */
const DAILY_WEIGHTS_FOR_DAYS = 366;

/** The period's publications, and those that lead to them from the opening states. With none, all from the base date. */
export function issuesFor({ history, openings }: Pick<Ledger, 'history' | 'openings'>, { from, to }: Period): Issue[] {
  const all = history.issues.filter((issue) => issue.from <= to);
  if (openings.size === 0) return all;
  const followed = new Set<number>();
  const needed = all.toReversed().filter((issue) => {
    if (issue.to < from && !followed.has(issue.position)) return false;
    if (!openings.has(issue.follows)) followed.add(issue.follows);
    return true;
  });
  return needed.reverse();
}

/** The writer of an extract and its verifier both call this, so what it gives is part of the format. */
export async function figuresOf(ledger: Ledger, period: Period, run: RecalculationOptions['run']): Promise<Figures> {
  const all = issuesFor(ledger, period);
  const issues = all.filter(({ to }) => to >= period.from);
  const closes = closesOf(issues, period);
  const roles = new Map<string, 'price' | 'other'>();
  const ticks = new Set<string>();
  const weights: string[][] = [];
  let readsFrom = Infinity;

  const options = { run, cutAt: period.from, closes: [...closes].map(toDay) };
  for await (const { stretch, rules, request, result } of recalculate(ledger, all, options)) {
    if (stretch[0].to < period.from) continue;
    const resolved = new ResolvedRules(rules, ledger.reference(rules, viewOf(lastOf(stretch))));
    const needs = needsOf(resolved, request.previous, toDay(lastOf(stretch).to));
    readsFrom = Math.min(readsFrom, needs.from);
    const others = new Set(resolved.periods.flatMap(({ inputs }) => inputs.rates ?? []));
    for (const name of needs.series) roles.set(name, others.has(name) ? 'other' : 'price');
    for (const name of needs.ticks) ticks.add(name);
    for (const state of result.states) {
      const date = isoDate(state.day);
      if (!closes.has(date) || stretch.find(({ to }) => to >= date)?.until !== undefined) continue;
      const { definition } = versionOn(rules, state.day);
      for (const ticker of holdersOf(definition)) {
        for (const { id, weight } of weightsAt(rules, state, ticker))
          weights.push([date, ticker, id, toPlaces(weight, WEIGHT_PLACES)]);
      }
    }
  }
  return {
    levels: levelsOf(issues, period),
    weights: { header: ['date', 'ticker', 'id', 'weight'], rows: inOrder(weights, 3) },
    recalculated: all.reduce((count, { levels }) => count + levels.length, 0),
    startsFrom: startOf(all, ledger),
    ...{ issues, roles, ticks, readsFrom },
  };
}

function startOf(issues: readonly Issue[], { openings }: Ledger): string | undefined {
  const days = issues.flatMap(({ follows }) => (follows === 0 ? -Infinity : (openings.get(follows)?.day ?? [])));
  const first = Math.min(...days);
  return Number.isFinite(first) ? isoDate(first) : undefined;
}

function closesOf(issues: readonly Issue[], { from, to }: Period): Set<string> {
  const dates = issues
    .filter(({ until }) => until === undefined)
    .flatMap(({ levels }) => levels.map(({ date }) => date))
    .filter((date) => date >= from && date <= to)
    .sort();
  const isDaily = toDay(dates.at(-1) ?? from) - toDay(dates[0] ?? from) <= DAILY_WEIGHTS_FOR_DAYS;
  return new Set(dates.filter((date, at) => isDaily || date.slice(0, 7) !== dates[at + 1]?.slice(0, 7)));
}

/** A day that a restatement took away has no level, and keeps its first one. */
function levelsOf(issues: readonly Issue[], { from, to }: Period): Table {
  const rows = new Map<string, string[]>();
  for (const { levels, status, until, position, madeKnownBy } of issues) {
    const proposal = LevelsRestated.is(madeKnownBy) ? madeKnownBy.data.proposal : '';
    for (const { date, ticker, level, flags = [] } of levels.filter((each) => each.date >= from && each.date <= to)) {
      const [, , , first = level, , , firstAt = String(position)] = rows.get(`${date} ${ticker}`) ?? [];
      const now = until === undefined ? [level, status] : ['', 'withdrawn'];
      rows.set(`${date} ${ticker}`, [
        date,
        ticker,
        now[0] ?? '',
        first,
        now[1] ?? '',
        flags.join(';'),
        firstAt,
        String(position),
        proposal,
      ]);
    }
  }
  const header = [
    'date',
    'ticker',
    'level',
    'first_published',
    'status',
    'flags',
    'first_position',
    'position',
    'restated_by',
  ];
  return { header, rows: inOrder([...rows.values()], 2) };
}

function inOrder(rows: string[][], keyColumns: number): string[][] {
  return rows.sort((a, b) => {
    const column = a.findIndex((cell, at) => at < keyColumns && cell !== b[at]);
    return compareText(a[column] ?? '', b[column] ?? '');
  });
}
