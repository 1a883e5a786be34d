import { Injectable } from '@nestjs/common';
import { type Day, FIRST_DAY, isoDate, LAST_DAY, toDay } from '@plumbline/calendar';
import {
  type Attribution,
  Catalogue,
  type Decision,
  firstDayAffectedBy,
  type RunDay,
  weightsAt,
} from '@plumbline/engine';
import {
  confirmedKeys,
  IndexRepository,
  isIgnorantOf,
  OfficialStates,
  type PublicationRow,
  publishedLevels,
  Rebalances,
  type Scenario,
  type ScenarioRequest,
  Scenarios,
  type StoredIndexRules,
} from '@plumbline/indexes';
import { FactStore, ImportReach } from '@plumbline/market-data';
import type { Definition } from '@plumbline/methodologies';
import type { ProposalTerms, RestatementTerms } from '../events';
import { ProcessCheckpoint } from '../processes/process-checkpoint';
import type { GovernanceState } from '../proposals/governance-state';
import { proposalKindOf } from '../proposals/kinds/registry';
import { lateFactsOf } from '../proposals/rescissions';
import { differences } from './differences';
import { type Differences, type Impact, impactOf, levelChanges, recommend, weightChanges } from './impact';
import { proFormasIn, targetChanges } from './pro-formas';
import { outlierWarnings } from './unconfirmed-outliers';

export interface Preview {
  readonly impact: Impact;
  /** The index with the decision. If it replaces any publication, approval stages exactly this. */
  readonly scenario: Scenario;
}

/** For a preview of something that has not been proposed. */
const UNATTRIBUTED: Attribution = { proposal: 'this proposal', position: 0 };

/** Runs the engine with a decision and without it. */
@Injectable()
export class Previews {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly scenarios: Scenarios,
    private readonly rebalances: Rebalances,
    private readonly facts: FactStore,
    private readonly imports: ImportReach,
    private readonly checkpoint: ProcessCheckpoint,
  ) {}

  /** `through` bounds the days that are compared; by default they go on as far as there are prices. */
  async of(
    governance: GovernanceState,
    terms: ProposalTerms,
    attribution: Attribution = UNATTRIBUTED,
    through: Day = LAST_DAY,
  ): Promise<Preview> {
    const { scenario, impact } = await (terms.kind === 'restatement'
      ? this.ofRestatement(governance, terms)
      : this.ofDecision(governance, { ...terms, ...attribution }, through));
    const { confirmations } = await this.indexes.stream(governance.index);
    const confirmed = confirmedKeys(confirmations, governance.knownAt);
    const warnings = [...(impact.warnings ?? []), ...outlierWarnings(scenario.days, confirmed)];
    return { scenario, impact: { ...impact, warnings: warnings.length > 0 ? warnings : undefined } };
  }

  /** The whole history on today's facts: under one definition, against another or against what stands published. */
  async backtest(governance: GovernanceState, definition?: Definition): Promise<Impact> {
    const { index, knownAt, rules } = governance;
    const replacing = await this.indexes.publicationsFrom(index, FIRST_DAY, knownAt);
    const run = (under: StoredIndexRules): Promise<Scenario> =>
      this.scenarios.run({ rules: under, knownAt, replacing, withheld: [], beyond: definition && LAST_DAY });
    if (!definition) return impactOf(await this.againstPublished(governance, await run(rules)));
    const alone = (version: Definition): Promise<Scenario> => run({ ...rules, definition: version, decisions: [] });
    return impactOf({ ...differences(await alone(governance.definition), await alone(definition)), dependents: [] });
  }

  /** A restatement's scenario once more, with some of its causes left out. */
  async without(governance: GovernanceState, { request }: Scenario, causes: readonly number[]): Promise<Impact> {
    const scenario = await this.scenarios.run({ ...request, withheld: [...request.withheld, ...causes] });
    return impactOf(await this.againstPublished(governance, scenario));
  }

  private async ofRestatement(governance: GovernanceState, { date, causes }: RestatementTerms): Promise<Preview> {
    const { knownAt, rules, definition } = governance;
    const replacing = await this.ignorantOf(causes, date, governance);
    const withheld = (await this.withheld(governance)).filter((position) => !causes.includes(position));
    const scenario = await this.scenarios.run({
      rules,
      knownAt,
      replacing,
      withheld,
      endsWithPrices: true,
      withOutliers: true,
    });
    const impact = impactOf(await this.againstPublished(governance, scenario));
    const age = scenario.days.filter(
      ({ day }) => isoDate(day) > (impact.firstChange ?? governance.lastPublished ?? ''),
    ).length;
    return { scenario, impact: { ...impact, recommendation: recommend(impact, age, definition) } };
  }

  private async ofDecision(governance: GovernanceState, decision: Decision, through: Day): Promise<Preview> {
    const { knownAt, rules, lastPublished } = governance;
    const { preview } = proposalKindOf(decision);
    const { replacing, ...lateFacts } = await this.reachOf(decision, governance);
    const stateOn = preview.weightsAt === 'own-date' ? toDay(decision.date) : undefined;
    const common = { knownAt, withheld: await this.withheld(governance), beyond: through, stateOn };
    const withOne = (added: Decision, over: readonly PublicationRow[]): Promise<Scenario> =>
      this.scenarios.run({
        ...common,
        ...lateFacts,
        rules: { ...rules, decisions: [...rules.decisions, added] },
        replacing: over,
        withOutliers: true,
      });

    const scenario = await withOne(decision, replacing);
    const without = preview.without(decision);
    const baseline = await (without
      ? withOne({ ...decision, ...without }, [])
      : this.scenarios.run({ ...common, rules, replacing }));
    const levels = levelChanges(
      [...(await this.indexes.levelsIn(replacing)), ...publishedLevels(after(lastPublished, baseline.days))],
      publishedLevels(scenario.days),
    );
    const isAhead = stateOn !== undefined && (scenario.state?.day ?? Infinity) < stateOn;
    const found = {
      ...differences(baseline, scenario),
      levels,
      targets: without ? [] : targetChanges(proFormasIn(baseline), proFormasIn(scenario)),
      ...(isAhead && (await this.weightsAhead(governance, decision, baseline))),
    };
    const impact = impactOf({ ...found, lastPublished, dependents: await this.dependents(governance) });
    return { scenario, impact: { ...impact, warnings: preview.warnings(decision, impact, governance) } };
  }

  /** The publications that a decision replaces. Rescinding a restatement also changes which late facts they see. */
  private async reachOf(
    decision: Decision,
    governance: GovernanceState,
  ): Promise<
    Pick<ScenarioRequest, 'replacing' | 'setAside' | 'endsWithPrices'> & Partial<Pick<ScenarioRequest, 'withheld'>>
  > {
    const { index, knownAt, rules } = governance;
    if (decision.kind === 'rescind' && decision.takesIn) {
      const { takesIn, date } = decision;
      const withheld = (await this.withheld(governance)).filter((position) => !takesIn.includes(position));
      return { replacing: await this.ignorantOf(takesIn, date, governance), withheld, endsWithPrices: true };
    }
    if (decision.kind === 'rescind' && decision.setsAside) {
      const rows = await this.indexes.restatementsBetween(Math.min(...decision.setsAside), knownAt);
      const { from, last } =
        rows.find(({ restatement }) => restatement.proposal === decision.rescinded)?.restatement ?? {};
      const replacing = from ? await this.indexes.publicationsFrom(index, toDay(from), knownAt) : [];
      return { replacing, setAside: { positions: decision.setsAside, through: last?.to ?? '' } };
    }
    const firstDay = firstDayAffectedBy(decision, rules, await this.facts.reference(rules, { knownAt }));
    return { replacing: await this.indexes.publicationsFrom(index, firstDay, knownAt) };
  }

  /** The publications from the first on or after a date that lacks one of these late facts. */
  private async ignorantOf(
    causes: readonly number[],
    date: string,
    { index, knownAt }: GovernanceState,
  ): Promise<PublicationRow[]> {
    const later = await this.indexes.publicationsFrom(index, toDay(date), knownAt);
    const first = later.findIndex((publication) => causes.some((cause) => isIgnorantOf(publication, cause)));
    return first < 0 ? [] : later.slice(first);
  }

  /** There are no prices yet for the day of a change, so its weights are shown as if it were made at the last close. */
  private async weightsAhead(
    governance: GovernanceState,
    decision: Decision,
    baseline: Scenario,
  ): Promise<Partial<Differences>> {
    const { index, knownAt, rules } = governance;
    const { state } = baseline;
    const { weightsAhead } = proposalKindOf(decision).preview;
    if (!state || weightsAhead === 'none') return {};
    if (weightsAhead === 'pro-forma') {
      const pending = (await this.rebalances.pending(rules, knownAt)).filter(
        ({ reference }) => 'reference' in decision && reference === decision.reference,
      );
      const weights = pending.flatMap(({ ticker, targets }) => {
        const held = weightsAt(rules, state, ticker);
        return weightChanges(
          ticker,
          held,
          targets.map(({ id, weight }) => ({ id, weight: Number(weight) })),
        );
      });
      return { weights };
    }
    const replacing = await this.indexes.publicationsFrom(index, state.day, knownAt);
    const decisions = [...rules.decisions, { ...decision, date: isoDate(state.day) }];
    const asIfNow = await this.scenarios.run({
      ...baseline.request,
      replacing,
      rules: { ...rules, decisions },
      beyond: state.day,
    });
    const { weights, stop } = differences(baseline, asIfNow);
    return { weights, stop };
  }

  private async againstPublished(governance: GovernanceState, scenario: Scenario): Promise<Differences> {
    const { replacing } = scenario.request;
    const state = await this.states.after(replacing.at(-1)?.publication ?? 0);
    const published = await this.indexes.levelsIn(replacing);
    const pending = await this.rebalances.pending(governance.rules, governance.knownAt);
    const proFormas = pending.filter(({ reference }) => replacing.some(({ from }) => from <= reference));
    const stopDate = scenario.stop && isoDate(scenario.stop.day);
    return {
      ...differences({ ...scenario, days: [], state: state ?? scenario.state, stop: undefined }, scenario),
      levels: levelChanges(
        published.filter(({ date }) => !stopDate || date < stopDate),
        publishedLevels(scenario.days),
      ),
      targets: scenario.stop ? [] : targetChanges(proFormas, proFormasIn(scenario)),
      lastPublished: governance.lastPublished,
      dependents: await this.dependents(governance),
    };
  }

  /** Late facts that must not slip into published days on the back of another decision: declined, undecided or unexamined. */
  private async withheld({ proposals, knownAt, examinedThrough }: GovernanceState): Promise<number[]> {
    const checkpoint = examinedThrough ?? (await this.checkpoint.read());
    const unexamined = [
      ...(await this.imports.importsBetween(checkpoint, knownAt)),
      ...(await this.indexes.restatementsBetween(checkpoint, knownAt)),
    ];
    const lateFacts = lateFactsOf(proposals);
    return [...new Set([...lateFacts.keys(), ...unexamined.map(({ position }) => position)])].filter(
      (position) => lateFacts.get(position) !== true,
    );
  }

  private async dependents({ index, knownAt }: GovernanceState): Promise<string[]> {
    const catalogue = new Catalogue((await this.indexes.definitions(knownAt)).map(({ definition }) => definition));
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
