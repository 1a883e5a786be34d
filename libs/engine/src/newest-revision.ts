import { type Day, isoDate } from '@plumbline/calendar';
import {
  type Definition,
  IndexStopped,
  NEWEST_REVISION,
  revisionOf,
  type Target,
  toPlaces,
  WEIGHT_PLACES,
} from '@plumbline/methodologies';
import type { PublicationHold } from './checks/publication-hold';
import type { FactSheet } from './facts/fact-sheet';
import { holdersOf } from './rules/catalogue';
import { type IndexRules, versionsOf } from './rules/index-rules';
import { ResolvedRules } from './rules/resolved-rules';
import { type Determination, determineDay, type IndexState, weightsAt } from './step';

/** The same rules with every version on the newest revision. Undefined if none is on an older one. */
export function onNewestRevision(rules: IndexRules): IndexRules | undefined {
  const isOld = (definition: Definition): boolean => revisionOf(definition) < NEWEST_REVISION;
  if (!versionsOf(rules).some(({ definition }) => isOld(definition))) return undefined;
  const raised = (definition: Definition): Definition =>
    isOld(definition) ? { ...definition, revision: NEWEST_REVISION } : definition;
  return {
    definition: raised(rules.definition),
    decisions: rules.decisions?.map((decision) =>
      decision.kind === 'methodology' ? { ...decision, definition: raised(decision.definition) } : decision,
    ),
  };
}

/** Tries each live day of an index that is on an old revision as if it had adopted the newest at the previous close. */
export class NewestRevisionCheck {
  private newest: ResolvedRules | undefined;

  constructor(
    private readonly own: ResolvedRules,
    private readonly rules: IndexRules,
    private readonly facts: FactSheet,
  ) {}

  /** A difference in flags alone holds nothing: no money is paid on them. */
  holds(previous: IndexState | undefined, determined: Determination): PublicationHold[] {
    const { day } = determined.after;
    const other = this.tried(day, previous);
    if (!other) return [];
    const { definition } = this.own.on(day);
    const difference = typeof other === 'string' ? other : differenceBetween(determined, other, definition);
    if (!difference) return [];
    const finding = `on ${isoDate(day)}, revision ${NEWEST_REVISION} ${difference}`;
    // A version takes over from a close, so none can determine the base date.
    const adoption = previous ? `the committee to adopt it (${adoptionAdvice(definition, previous.day)}), or ` : '';
    const sentence = `a decision on revision ${NEWEST_REVISION}, as ${finding}: ${adoption}an operator to confirm the day on revision ${revisionOf(definition)}`;
    return [{ kind: 'revision', key: `revision: ${finding}`, sentence }];
  }

  /** A stop's reason, with the way out if the newest revision is one. */
  withAdvice(reason: string, day: Day, previous: IndexState | undefined): string {
    if (!previous || typeof this.tried(day, previous) !== 'object') return reason;
    return `${reason}; revision ${NEWEST_REVISION} would go on, and the committee can adopt it (${adoptionAdvice(this.own.on(day).definition, previous.day)})`;
  }

  /** Undefined on a day of the newest revision. Text says why the newest gives no level. */
  private tried(day: Day, previous: IndexState | undefined): Determination | string | undefined {
    if (revisionOf(this.own.on(day).definition) >= NEWEST_REVISION) return undefined;
    this.newest ??= new ResolvedRules(onNewestRevision(this.rules) ?? this.rules, this.facts);
    const next = this.newest.next(previous?.day);
    if (next !== day) return `would have ${isoDate(next)} as the next index day`;
    try {
      return determineDay(this.newest, { day, previous, adoptedFrom: this.own });
    } catch (error) {
      if (error instanceof IndexStopped) return `would stop (${error.message})`;
      throw error;
    }
  }
}

function adoptionAdvice({ id }: Definition, close: Day): string {
  return `\`plumbline propose ${id} methodology --date ${isoDate(close)} --file FILE\`, where FILE is its definition with "revision": ${NEWEST_REVISION}`;
}

function differenceBetween(own: Determination, newest: Determination, definition: Definition): string | undefined {
  const figuresOf = ({ levels, after, indexChanges }: Determination): Map<string, string> => {
    const weighed = (name: string, ticker: string, weights: readonly Target[]): [string, string][] =>
      weights.map(({ id, weight }) => [`${id} ${name} in ${ticker}`, toPlaces(weight, WEIGHT_PLACES)]);
    return new Map([
      ...levels.map(({ ticker, level }): [string, string] => [`${ticker} a level`, level]),
      ...indexChanges.flatMap((change) =>
        change.type === 'decided' ? weighed('a target weight', change.ticker, change.targets) : [],
      ),
      ...holdersOf(definition).flatMap((ticker) =>
        weighed('a weight', ticker, weightsAt({ definition }, after, ticker)),
      ),
    ]);
  };
  const [was, now] = [figuresOf(own), figuresOf(newest)];
  const name = [...was.keys(), ...now.keys()].find((each) => was.get(each) !== now.get(each));
  return name && `would give ${name} of ${now.get(name) ?? '0'} instead of ${was.get(name) ?? '0'}`;
}
