import { type Day, toDay } from '@plumbline/calendar';
import type { Definition, HoldingsOverride } from '@plumbline/methodologies';
import type { Fields } from '../facts/fact-sheet';

/** What a committee can decide about an index. Dates are ISO, and values are decimal text. */
export type Terms = { readonly date: string } & (
  | { readonly kind: 'launch' | 'cease' }
  | { readonly kind: 'estimate'; readonly series: string; readonly value: string }
  | { readonly kind: 'disregard'; readonly series: string }
  | { readonly kind: 'level'; readonly ticker: string; readonly value: string }
  | HoldingsOverride
  | { readonly kind: 'event-treatment'; readonly id: string; readonly events: readonly Fields[] }
  | { readonly kind: 'rebalance'; readonly reference: string; readonly digest: string }
  | { readonly kind: 'postpone'; readonly to: string }
  | { readonly kind: 'delay'; readonly until: string; readonly owner: string }
  | { readonly kind: 'methodology'; readonly definition: Definition; readonly isMaterial: boolean }
);

export type Decision = Terms & {
  readonly proposal: string;
  /** Where it was proposed. An input that it supplies is traced to this position. */
  readonly position: number;
};

/** An index's first definition, and the decisions taken since, in their order. Of two that clash, the later prevails. */
export interface IndexRules {
  readonly definition: Definition;
  readonly decisions?: readonly Decision[];
}

export function decisionsOf<Kind extends Terms['kind']>(
  { decisions = [] }: Pick<IndexRules, 'decisions'>,
  kind: Kind,
): (Decision & { kind: Kind })[] {
  return decisions.filter((decision): decision is Decision & { kind: Kind } => decision.kind === kind);
}

/** The first live day. Infinite until the index is launched. */
export function launchDay(rules: IndexRules): Day {
  return dayOfLast(decisionsOf(rules, 'launch'));
}

export function cessationDay(rules: IndexRules): Day {
  return dayOfLast(decisionsOf(rules, 'cease'));
}

function dayOfLast(decisions: readonly Decision[]): Day {
  const last = decisions.at(-1);
  return last ? toDay(last.date) : Infinity;
}

export interface Version {
  readonly definition: Definition;
  /** 0 for the first definition. */
  readonly amendment: number;
  /** It takes over from this day's level and holdings. */
  readonly after: Day;
}

export function versionsOf(rules: IndexRules): [Version, ...Version[]] {
  const amendments = decisionsOf(rules, 'methodology').map(({ definition, date }, at) => ({
    definition,
    amendment: at + 1,
    after: toDay(date),
  }));
  return [{ definition: rules.definition, amendment: 0, after: -Infinity }, ...amendments];
}

/** The version that determines a day. */
export function versionOn(rules: IndexRules, day: Day): Version {
  const versions = versionsOf(rules);
  return versions.findLast(({ after }) => after < day) ?? versions[0];
}

export function effectiveDay(rules: Pick<IndexRules, 'decisions'>, scheduled: Day): Day {
  return decisionsOf(rules, 'postpone').reduce(
    (day, { date, to }) => (toDay(date) === day ? toDay(to) : day),
    scheduled,
  );
}

/** A clause that completes "The committee decided …". */
export function describeTerms(terms: Terms): string {
  const { date } = terms;
  switch (terms.kind) {
    case 'launch':
      return `that levels are live from ${date}`;
    case 'cease':
      return `that the last level is that of ${date}`;
    case 'estimate':
      return `to take ${terms.value} as a good-faith estimate of ${terms.series} for ${date}`;
    case 'disregard':
      return `to set aside the value of ${terms.series} for ${date}`;
    case 'level':
      return `to set the level of ${terms.ticker} for ${date} at ${terms.value}, by judgement`;
    case 'exclude':
    case 'include':
      return `to ${terms.kind} ${terms.targets.map(({ id }) => id).join(', ')} after the close of ${date}`;
    case 'weights':
      return `to set new weights for ${terms.ticker} after the close of ${date}`;
    case 'event-treatment':
      return `to treat the corporate events of ${terms.id} on ${date} as ${terms.events.map(({ type }) => type).join(' and ') || 'none'}`;
    case 'rebalance':
      return `that the update fixed on ${terms.reference} takes effect after the close of ${date}`;
    case 'postpone':
      return `to move the update of ${date} to ${terms.to}`;
    case 'delay':
      return `to withhold the levels from ${date} on until ${terms.until}, with ${terms.owner} as the owner`;
    case 'methodology':
      return `that a new version of the methodology takes over from the close of ${date}`;
  }
}
