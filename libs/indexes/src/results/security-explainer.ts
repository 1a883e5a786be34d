import { Injectable } from '@nestjs/common';
import { type Day, isoDate, toDay } from '@plumbline/calendar';
import { type IndexState, weightsAt } from '@plumbline/engine';
import {
  characteristicsOn,
  type Definition,
  type Focus,
  methodologyOf,
  toPlaces,
  type TraceEntry,
  WEIGHT_PLACES,
} from '@plumbline/methodologies';
import { listed, quoted, Refusal } from '@plumbline/refusal';
import { OfficialStates } from '../calculation/official-states';
import { Runs } from '../calculation/runs';
import { IndexRepository } from '../read-model/index.repository';

/** Why one security is in an index or out of it. */
export interface SecurityExplanation {
  readonly id: string;
  /** At the day's close. Absent if the index does not hold it. */
  readonly weight?: string;
  readonly reasons: readonly string[];
  /** The rules as they were applied to it on each reference date that bears on the day. Oldest first. */
  readonly reviews: readonly { readonly date: string; readonly rules: readonly TraceEntry[] }[];
}

@Injectable()
export class SecurityExplainer {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly runs: Runs,
  ) {}

  /** The id of the security that has a RIC on a day. An id, and any other name, is returned as it is. */
  async idFor(name: string, index: string, day: Day, knownAt: number): Promise<string> {
    const { resolved } = await this.runs.resolveRules(await this.indexes.rules(index, knownAt), { knownAt });
    const { facts } = resolved.on(day).context;
    const ids = [...facts.equities.ids, ...facts.bonds.ids];
    if (ids.includes(name)) return name;
    const found = ids.filter((id) => characteristicsOn(facts, id, day).ric === name);
    if (found.length > 1)
      throw new Refusal('conflict', `${quoted(name)} is the RIC of ${listed(found)}; name one by its id`);
    return found[0] ?? name;
  }

  /** A review is explained by calculating its day again, with the security in focus. */
  async explain(
    definition: Definition,
    after: IndexState,
    focus: Required<Focus>,
    knownAt: number,
  ): Promise<SecurityExplanation> {
    const { id, ticker } = focus;
    const held = weightsAt({ definition }, after, ticker).find((each) => each.id === id);
    const { reviewedOn, reasons } = methodologyOf(definition).constituents?.inclusionReasons(
      after.state,
      definition,
      focus,
    ) ?? {
      reviewedOn: [],
      reasons: [held ? "Its weight is set by the day's formulas." : 'The definition does not name it as a holding.'],
    };
    const reviews = [];
    for (const day of reviewedOn)
      reviews.push({ date: isoDate(day), rules: await this.rulesOn(definition, day, focus, knownAt) });
    if (!held && reasons.length === 0 && reviews.length > 0 && reviews.every(({ rules }) => rules.length === 0)) {
      throw new Refusal(
        'not-found',
        `no security called ${quoted(id)} was known to ${ticker} on ${isoDate(after.day)}`,
      );
    }
    return { id, weight: held && toPlaces(held.weight, WEIGHT_PLACES), reasons, reviews };
  }

  private async rulesOn(
    { id: index, baseDate }: Definition,
    reference: Day,
    focus: Focus,
    knownAt: number,
  ): Promise<TraceEntry[]> {
    // A first review that lies before the base date is part of the base date's calculation.
    const day = Math.max(reference, toDay(baseDate));
    const { traced } = await this.states.through(await this.indexes.publicationFor(index, day, knownAt), day, focus);
    return traced?.entries.filter(({ kind }) => kind === 'rule') ?? [];
  }
}
