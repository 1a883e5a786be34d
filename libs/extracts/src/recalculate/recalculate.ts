import { type Day, toDay } from '@plumbline/calendar';
import {
  type IndexState,
  type Needs,
  needsOf,
  ResolvedRules,
  type RunDay,
  type RunRequest,
  type RunResult,
  unknownRevisionAmong,
} from '@plumbline/engine';
import { canonicalJson } from '@plumbline/event-log/plain';
import { publishedLevels, rebalancesOf, type StoredIndexRules } from '@plumbline/indexes/plain';
import { Refusal } from '@plumbline/refusal';
import { Discrepancy } from '@plumbline/seals';
import type { Issue } from './history';
import { type Ledger, viewOf } from './ledger';

/** Publications that follow one another and were made from the same facts, so that one run repeats them all. */
export type Stretch = readonly [Issue, ...Issue[]];

export interface Recalculated {
  readonly stretch: Stretch;
  readonly rules: StoredIndexRules;
  readonly resolved: ResolvedRules;
  readonly needs: Needs;
  readonly result: RunResult;
}

export interface RecalculationOptions {
  readonly run: (request: RunRequest) => RunResult | Promise<RunResult>;
  /** No run mixes days before this date's publication with later ones, so `needs` says what the later ones read. */
  readonly cutAt?: string;
  /** Keeps the state at these closes too, besides that after each publication. */
  readonly closes?: readonly Day[];
}

/** Bounds the memory that one run's facts and states need. */
const LONGEST_STRETCH = 60;

export function stretchesOf(issues: readonly Issue[], cutAt: string = ''): Stretch[] {
  const pinsOf = ({ inputsAt, decisions, without = [], to }: Issue): string =>
    [inputsAt, decisions, to >= cutAt, ...without].join();
  const stretches: [Issue, ...Issue[]][] = [];
  for (const issue of issues) {
    const open = stretches.at(-1);
    const goesOn = open?.at(-1)?.position === issue.follows && pinsOf(open[0]) === pinsOf(issue);
    if (goesOn && open.length < LONGEST_STRETCH) open.push(issue);
    else stretches.push([issue]);
  }
  return stretches;
}

/** Calculates publications again from the base date, each from its pinned inputs. Throws at the first difference. */
export async function* recalculate(
  ledger: Ledger,
  issues: readonly Issue[],
  { run, cutAt, closes = [] }: RecalculationOptions,
): AsyncGenerator<Recalculated> {
  const stretches = stretchesOf(issues, cutAt);
  const lastFollower = new Map(stretches.map(([first]) => [first.follows, first]));
  const states = new Map<number, IndexState | undefined>();
  for (const stretch of stretches) {
    const [first] = stretch;
    const previous = states.get(first.follows);
    if (lastFollower.get(first.follows) === first) states.delete(first.follows);

    const rules = ledger.history.rules(first.decisions ?? 0);
    const unknownRevision = unknownRevisionAmong(rules);
    if (unknownRevision) throw new Refusal('conflict', unknownRevision);
    const reference = ledger.reference(rules, viewOf(first));
    const resolved = new ResolvedRules(rules, reference);
    const ends = stretch.map(({ to }) => toDay(to));
    const through = Math.max(...ends);
    const needs = needsOf(resolved, previous, through);
    const facts = ledger.complete(reference, needs, through, viewOf(first));
    const keepStatesAt = [...ends, ...closes.filter((day) => day >= toDay(first.from) && day <= through)].sort(
      (a, b) => a - b,
    );
    const result = await run({ ...rules, facts, previous, through, isReplay: true, keepStatesAt });

    stretch.forEach((issue, at) => {
      const [after = -Infinity, end = through] = [ends[at - 1], ends[at]];
      compare(
        issue,
        result.days.filter(({ day }) => day > after && day <= end),
        result,
      );
      if (lastFollower.has(issue.position))
        states.set(
          issue.position,
          result.states.find(({ day }) => day === end),
        );
    });
    yield { stretch, rules, resolved, needs, result };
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
