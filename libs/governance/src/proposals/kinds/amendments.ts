import { Injectable } from '@nestjs/common';
import { catalogueOf, parseDefinition } from '@plumbline/books';
import { isoDate, toDay } from '@plumbline/calendar';
import { KnownFacts, NO_FACTS, type Terms, tickersOf, versionsOf } from '@plumbline/engine';
import { canonicalJson } from '@plumbline/event-log';
import { IndexRepository } from '@plumbline/indexes';
import { FactStore } from '@plumbline/market-data';
import { type Definition, type DefinitionFault, methodologyOf } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import type { GovernanceState } from '../governance-state';

/** What makes an index the same index. A change of one of these is a new index. */
const IDENTITY = ['id', 'methodology', 'currency', 'baseDate', 'baseValue'] as const;
const NAME = 'the new definition';

/** Checks a new version of a definition. */
@Injectable()
export class Amendments {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly facts: FactStore,
  ) {}

  parse(definition: object | undefined): Definition {
    return parseDefinition(NAME, JSON.stringify(definition, null, 2)).definition;
  }

  async validate(
    { index, rules, knownAt }: GovernanceState,
    { definition, date }: Terms & { readonly kind: 'methodology' },
  ): Promise<void> {
    const refusal = ({ path, problem }: DefinitionFault): Refusal =>
      new Refusal('invalid', `in ${NAME}, ${path.join('.')} ${problem}`);
    const [first, ...later] = versionsOf(rules);
    const latest = later.at(-1) ?? first;
    const changed = IDENTITY.find((key) => definition[key] !== first.definition[key]);
    if (changed)
      throw refusal({
        path: [changed],
        problem: `must stay ${first.definition[changed]}: another would be another index`,
      });
    const lost = tickersOf(latest.definition).find((ticker) => !tickersOf(definition).includes(ticker));
    if (lost) throw refusal({ path: ['parameters'], problem: `must keep the ticker ${lost}` });
    if (toDay(date) < latest.after) {
      throw new Refusal(
        'conflict',
        `a version of ${index} already takes over from ${isoDate(latest.after)}, and a new one cannot start before it`,
      );
    }
    if (canonicalJson(definition) === canonicalJson(latest.definition))
      throw new Refusal('invalid', `${NAME} is the same as the present one`);
    const fault = methodologyOf(definition).faultInAmendment?.(definition, latest.definition, toDay(date));
    if (fault) throw refusal(fault);

    const others = (await this.indexes.definitions(knownAt)).map((row) => row.definition);
    const records = { calendars: await this.facts.inForce('calendars', { knownAt }) };
    catalogueOf([{ name: NAME, definition, refusal }], new KnownFacts({ ...NO_FACTS, records }), others);
  }
}

/** The fields that differ between two versions, as `path: old → new`. */
export function changedFields(before: unknown, after: unknown, path: string = ''): string[] {
  const isObject = (value: unknown): value is Record<string, unknown> =>
    typeof value === 'object' && value !== null && !Array.isArray(value);
  if (isObject(before) && isObject(after)) {
    const keys = [...new Set([...Object.keys(before), ...Object.keys(after)])].sort();
    return keys.flatMap((key) => changedFields(before[key], after[key], path ? `${path}.${key}` : key));
  }
  const [was, now] = [before, after].map((value) => (value === undefined ? 'none' : canonicalJson(value)));
  return was === now ? [] : [`${path}: ${was ?? ''} → ${now ?? ''}`];
}
