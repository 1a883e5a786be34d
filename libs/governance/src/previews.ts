import { Injectable } from '@nestjs/common';
import { type Day, FIRST_DAY, isoDate, LAST_DAY, toDay } from '@plumbline/calendar';
import { Catalogue, type Decision, type RunDay, type Terms, weightsAt } from '@plumbline/engine';
import {
  type IndexMandate,
  IndexRecords,
  isIgnorantOf,
  OfficialStates,
  publishedLevels,
  type PublicationRow,
  Rebalances,
  type Scenario,
  Scenarios,
} from '@plumbline/indexes';
import { FactStore, ImportReach } from '@plumbline/market-data';
import type { Definition } from '@plumbline/methodologies';
import { differences } from './differences';
import { type Dossier, Docket } from './docket';
import type { ProposalTerms, RestatementTerms } from './events';
import { type Differences, type Impact, impactOf, levelChanges, recommend, weightChanges } from './impact';
import type { Proposal } from './proposal';

export interface Preview {
  readonly impact: Impact;
  /** The index with the decision. If it replaces any publication, approval stages exactly this. */
  readonly scenario: Scenario;
}

/** Who a decision will be traced to. A preview of something not yet proposed has neither. */
export type Attribution = Pick<Decision, 'proposal' | 'position'>;

export function attributionOf({ id, opened }: Proposal): Attribution {
  return { proposal: id, position: opened.position };
}

const UNATTRIBUTED: Attribution = { proposal: 'this proposal', position: 0 };

/** Runs the engine with a decision and without it. */
@Injectable()
export class Previews {
  constructor(
    private readonly records: IndexRecords,
    private readonly states: OfficialStates,
    private readonly scenarios: Scenarios,
    private readonly rebalances: Rebalances,
    private readonly facts: FactStore,
    private readonly imports: ImportReach,
    private readonly docket: Docket,
  ) {}

  /** `through` bounds the days that are compared; by default they go on as far as there are prices. */
  of(
    dossier: Dossier,
    terms: ProposalTerms,
    attribution: Attribution = UNATTRIBUTED,
    through: Day = LAST_DAY,
  ): Promise<Preview> {
    return terms.kind === 'restatement'
      ? this.ofRestatement(dossier, terms)
      : this.ofDecision(dossier, { ...terms, ...attribution }, through);
  }

  /** The whole history on today's facts: under one definition, against another or against what stands published. */
  async backtest(dossier: Dossier, definition?: Definition): Promise<Impact> {
    const { index, knownAt, mandate } = dossier;
    const replacing = await this.records.publicationsFrom(index, FIRST_DAY, knownAt);
    const run = (under: IndexMandate): Promise<Scenario> =>
      this.scenarios.run({ mandate: under, knownAt, replacing, withheld: [], beyond: definition && LAST_DAY });
    if (!definition) return impactOf(await this.againstPublished(dossier, await run(mandate)));
    const alone = (version: Definition): Promise<Scenario> => run({ ...mandate, definition: version, decisions: [] });
    return impactOf({ ...differences(await alone(dossier.definition), await alone(definition)), dependents: [] });
  }

  /** A restatement's scenario once more, with some of its causes left out. */
  async without(dossier: Dossier, { request }: Scenario, causes: readonly number[]): Promise<Impact> {
    const scenario = await this.scenarios.run({ ...request, withheld: [...request.withheld, ...causes] });
    return impactOf(await this.againstPublished(dossier, scenario));
  }

  private async ofRestatement(dossier: Dossier, { date, causes }: RestatementTerms): Promise<Preview> {
    const { index, knownAt, mandate, definition } = dossier;
    const later = await this.records.publicationsFrom(index, toDay(date), knownAt);
    const first = later.findIndex((publication) => causes.some((cause) => isIgnorantOf(publication, cause)));
    const replacing = first < 0 ? [] : later.slice(first);
    const withheld = (await this.withheld(dossier)).filter((position) => !causes.includes(position));
    const scenario = await this.scenarios.run({ mandate, knownAt, replacing, withheld });
    const impact = impactOf(await this.againstPublished(dossier, scenario));
    const age = scenario.days.filter(
      ({ day }) => isoDate(day) > (impact.firstChange ?? dossier.lastPublished ?? ''),
    ).length;
    return { scenario, impact: { ...impact, recommendation: recommend(impact, age, definition) } };
  }

  private async ofDecision(dossier: Dossier, decision: Decision, through: Day): Promise<Preview> {
    const { index, knownAt, mandate, lastPublished } = dossier;
    const replacing = await this.records.publicationsFrom(index, await this.reachOf(decision, knownAt), knownAt);
    const stateOn = ['level', 'exclude', 'include', 'weights', 'rebalance'].includes(decision.kind)
      ? toDay(decision.date)
      : undefined;
    const common = { knownAt, withheld: await this.withheld(dossier), beyond: through, stateOn };
    const withOne = (added: Decision, over: readonly PublicationRow[]): Promise<Scenario> =>
      this.scenarios.run({
        ...common,
        mandate: { ...mandate, decisions: [...mandate.decisions, added] },
        replacing: over,
      });

    const scenario = await withOne(decision, replacing);
    // A rebalance follows from the rules, so the index without it is the index with it put off for ever.
    const without =
      decision.kind === 'rebalance'
        ? await withOne({ ...decision, kind: 'postpone', to: isoDate(LAST_DAY) }, [])
        : undefined;
    const baseline = without ?? (await this.scenarios.run({ ...common, mandate, replacing }));
    const levels = levelChanges(
      [...(await this.records.levelsIn(replacing)), ...publishedLevels(after(lastPublished, baseline.days))],
      publishedLevels(scenario.days),
    );
    const isAhead = stateOn !== undefined && (scenario.state?.day ?? Infinity) < stateOn;
    const found = {
      ...differences(baseline, scenario),
      levels,
      ...(isAhead && (await this.weightsAhead(dossier, decision, baseline))),
    };
    return { scenario, impact: impactOf({ ...found, lastPublished, dependents: await this.dependents(dossier) }) };
  }

  /** There are no prices yet for the day of a change, so its weights are shown as if it were made at the last close. */
  private async weightsAhead(dossier: Dossier, decision: Decision, baseline: Scenario): Promise<Partial<Differences>> {
    const { index, knownAt, mandate } = dossier;
    const { state } = baseline;
    if (!state) return {};
    if (decision.kind === 'rebalance') {
      const pending = (await this.rebalances.pending(mandate, knownAt)).filter(
        ({ reference }) => reference === decision.reference,
      );
      const weights = pending.flatMap(({ ticker, targets }) => {
        const held = weightsAt(mandate, state, ticker);
        return weightChanges(
          ticker,
          held,
          targets.map(({ id, weight }) => ({ id, weight: Number(weight) })),
        );
      });
      return { weights };
    }
    if (!('targets' in decision)) return {};
    const replacing = await this.records.publicationsFrom(index, state.day, knownAt);
    const decisions = [...mandate.decisions, { ...decision, date: isoDate(state.day) }];
    const asIfNow = await this.scenarios.run({
      ...baseline.request,
      replacing,
      mandate: { ...mandate, decisions },
      beyond: state.day,
    });
    const { weights, stop } = differences(baseline, asIfNow);
    return { weights, stop };
  }

  private async againstPublished(dossier: Dossier, scenario: Scenario): Promise<Differences> {
    const { replacing } = scenario.request;
    const state = await this.states.after(replacing.at(-1)?.publication ?? 0);
    const published = await this.records.levelsIn(replacing);
    const stopDate = scenario.stop && isoDate(scenario.stop.day);
    return {
      ...differences({ ...scenario, days: [], state: state ?? scenario.state, stop: undefined }, scenario),
      levels: levelChanges(
        published.filter(({ date }) => !stopDate || date < stopDate),
        publishedLevels(scenario.days),
      ),
      lastPublished: dossier.lastPublished,
      dependents: await this.dependents(dossier),
    };
  }

  /** The first day whose calculation a decision can change. */
  private async reachOf(terms: Terms, knownAt: number): Promise<Day> {
    const day = toDay(terms.date);
    if (terms.kind === 'methodology') return day + 1;
    if (terms.kind === 'cease' || terms.kind === 'delay' || terms.kind === 'rebalance') return Infinity;
    if (terms.kind !== 'event-treatment') return day;
    const recorded = (await this.facts.inForce('corporate-events', { knownAt }, [terms.id])).map(
      ({ fields }) => fields,
    );
    const redemptions = [...recorded, ...terms.events].filter(
      ({ date, type }) => date === terms.date && type === 'redemption',
    );
    return Math.min(day, ...redemptions.map(({ announced = terms.date }) => toDay(announced)));
  }

  /** Late facts that must not slip into published days on the back of another decision: declined, undecided or unexamined. */
  private async withheld({ proposals, knownAt }: Dossier): Promise<number[]> {
    const followedUpTo = await this.docket.followedUpTo();
    const unexamined = [
      ...(await this.imports.importsBetween(followedUpTo, knownAt)),
      ...(await this.records.restatementsBetween(followedUpTo, knownAt)),
    ];
    const causesOf = (statuses: readonly string[]): number[] =>
      proposals.flatMap(({ terms, status }) =>
        terms.kind === 'restatement' && statuses.includes(status) ? terms.causes : [],
      );
    const taken = causesOf(['approved']);
    return [...new Set([...causesOf(['open', 'rejected']), ...unexamined.map(({ position }) => position)])].filter(
      (each) => !taken.includes(each),
    );
  }

  private async dependents({ index, knownAt }: Dossier): Promise<string[]> {
    const catalogue = new Catalogue((await this.records.definitions(knownAt)).map(({ definition }) => definition));
    const reached = [index];
    for (const definition of catalogue.parentsFirst()) {
      if (catalogue.parentsOf(definition).some(({ id }) => reached.includes(id))) reached.push(definition.id);
    }
    return reached.slice(1);
  }
}

function after(date: string | undefined, days: readonly RunDay[]): RunDay[] {
  return days.filter(({ day }) => isoDate(day) > (date ?? ''));
}
