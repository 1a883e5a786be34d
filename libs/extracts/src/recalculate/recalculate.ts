import { type Day, toDay } from '@plumbline/calendar';
import { type RunDay, type RunRequest, type RunResult, unknownRevisionAmong } from '@plumbline/engine';
import { canonicalJson } from '@plumbline/event-log/plain';
import {
  lastOf,
  publishedLevels,
  rebalancesOf,
  replay,
  type Replayed,
  type StoredIndexRules,
} from '@plumbline/indexes/plain';
import { Refusal } from '@plumbline/refusal';
import { Discrepancy } from '@plumbline/seals';
import type { History, Issue } from './history';
import type { Ledger } from './ledger';

export interface RecalculationOptions {
  readonly run: (request: RunRequest) => RunResult | Promise<RunResult>;
  /** No run mixes days before this date's publication with later ones. */
  readonly cutAt?: string;
  /** Keeps the state at these closes. */
  readonly closes?: readonly Day[];
}

/** Calculates publications again, from the ledger's opening states or the base date. Throws at the first difference. */
export function recalculate(
  ledger: Ledger,
  issues: readonly Issue[],
  { run, cutAt, closes = [] }: RecalculationOptions,
): AsyncGenerator<Replayed<Issue>> {
  return replay(
    issues,
    {
      rulesOf: (issue) => rulesOf(ledger.history, issue),
      factsFor: (...asked) => ledger.factsFor(...asked),
      withdrawalsBetween: (after, through) => ledger.withdrawals.filter((each) => each > after && each <= through),
      run,
    },
    {
      cutAt,
      opening: (position) => ledger.openings.get(position),
      wanted(stretch) {
        const [first, last] = [toDay(stretch[0].from), toDay(lastOf(stretch).to)];
        return { states: closes.filter((day) => day >= first && day <= last) };
      },
      check: checkPublished,
    },
  );
}

/** The rules that a publication was made under. */
export function rulesOf(history: History, { decisions = 0 }: Issue): StoredIndexRules {
  const rules = history.rules(decisions);
  const unknownRevision = unknownRevisionAmong(rules);
  if (unknownRevision) throw new Refusal('conflict', unknownRevision);
  return rules;
}

/** Throws unless a run gave the levels and the target weights of its publications. */
export function checkPublished({ stretch, result }: Replayed<Issue>): void {
  let after = -Infinity;
  for (const issue of stretch) {
    const end = toDay(issue.to);
    const days = result.days.filter(({ day }) => day > after && day <= end);
    compare(issue, days, result);
    after = end;
  }
}

function compare(issue: Issue, days: readonly RunDay[], { stop }: RunResult): void {
  const { index, position } = issue;
  const differs = (how: string): Discrepancy => new Discrepancy(`event ${position} does not recalculate: ${how}`);

  const recalculated = new Map(
    publishedLevels(days).map(({ ticker, date, level }) => [`${ticker} for ${date}`, level]),
  );
  for (const { ticker, date, level } of issue.levels) {
    const name = `${ticker} for ${date}`;
    const now = recalculated.get(name) ?? `no level${stop ? `, as ${stop.reason}` : ''}`;
    if (now !== level) throw differs(`${name} was published as ${level}, and its inputs give ${now}`);
    recalculated.delete(name);
  }
  const [unpublished] = recalculated.keys();
  if (unpublished) throw differs(`it leaves out the level of ${unpublished}`);

  const targets = (rebalances: Issue['rebalances']): string =>
    canonicalJson(rebalances.map(({ ticker, reference, ids, weights }) => [ticker, reference, ids, weights]));
  if (targets(issue.rebalances) !== targets(rebalancesOf(index, days)))
    throw differs(
      `the target weights that ${index} fixed from ${issue.from} to ${issue.to} are not those of its inputs`,
    );
}
