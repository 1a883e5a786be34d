import { Injectable } from '@nestjs/common';
import { isoDate, toDay } from '@plumbline/calendar';
import { Catalogue, parentTickersOf } from '@plumbline/engine';
import {
  CannotRecalculate,
  IndexRepository,
  publishedLevels,
  type RestatedLevels,
  Scenarios,
} from '@plumbline/indexes';
import { compareText } from '@plumbline/refusal';
import type { GovernanceState } from '../proposals/governance-state';
import { attributionOf, type Proposal } from '../proposals/proposal.aggregate';
import { ProposalRepository } from '../proposals/proposal.repository';
import { abridged, changesNothing, type Impact, impactOf, type LevelChange, levelChanges } from './impact';
import { Previews } from './previews';

/** What would become of one index if a group of proposals were approved, and the restatements that follow from it. */
export interface IndexImpact {
  readonly index: string;
  /** The open proposals whose effect is in these figures. A dependent index may have none yet. */
  readonly proposals: readonly string[];
  /** It reads levels that would be restated, so it needs a vote after its parent's. */
  readonly isDependent: boolean;
  readonly impact: Impact;
}

/** Follows a group of proposals down through the indexes that are calculated from theirs. */
@Injectable()
export class JointImpact {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly proposals: ProposalRepository,
    private readonly previews: Previews,
    private readonly scenarios: Scenarios,
  ) {}

  /** Parents first. */
  async of(group: readonly Proposal[], knownAt: number): Promise<IndexImpact[]> {
    const catalogue = new Catalogue((await this.indexes.definitions(knownAt)).map(({ definition }) => definition));
    const restated = new Map<string, LevelChange[]>();
    const impacts: IndexImpact[] = [];
    for (const { id: index } of catalogue.parentsFirst()) {
      const own = group.filter((proposal) => proposal.index === index);
      const tickers = parentTickersOf(await this.indexes.rules(index, knownAt));
      const parents = tickers.flatMap((ticker) => restated.get(ticker) ?? []);
      if (own.length === 0 && parents.length === 0) continue;

      const governance = await this.proposals.stateOf(index, knownAt);
      const isDependent = parents.length > 0;
      // An index has one open restatement at most, and a parent's would widen it.
      const widened = governance.proposals.filter(
        ({ id, status, terms }) =>
          isDependent && status === 'open' && terms.kind === 'restatement' && !own.some((each) => each.id === id),
      );
      const proposals = [...own, ...widened];
      const impact = await this.impactOn(governance, proposals, parents).catch(asStop);
      if (own.length === 0 && changesNothing(impact)) continue;
      impacts.push({ index, proposals: proposals.map(({ id }) => id), isDependent, impact: abridged(impact) });
      // Nothing that would stop an index can be approved, so it reaches no other.
      for (const change of impact.stop ? [] : impact.levels) {
        if (change.date > (governance.lastPublished ?? '')) continue;
        if (!restated.get(change.ticker)?.push(change)) restated.set(change.ticker, [change]);
      }
    }
    return impacts;
  }

  private async impactOn(
    governance: GovernanceState,
    proposals: readonly Proposal[],
    parents: readonly LevelChange[],
  ): Promise<Impact> {
    const [only, ...others] = proposals;
    if (only && others.length === 0 && parents.length === 0)
      return (await this.previews.of(governance, only.terms, attributionOf(only))).impact;

    const { rules, knownAt, lastPublished } = governance;
    const [date = ''] = [...parents, ...proposals.map(({ terms }) => terms)].map((each) => each.date).sort(compareText);
    const decisions = proposals.flatMap((proposal) =>
      proposal.terms.kind === 'restatement' ? [] : [{ ...proposal.terms, ...attributionOf(proposal) }],
    );
    // The parents' restatements would come later in the log than anything that the index has read.
    const causes = [
      ...proposals.flatMap(({ terms }) => (terms.kind === 'restatement' ? terms.causes : [])),
      knownAt + 1,
    ];
    const { scenario: alone, impact } = await this.previews.of(governance, { kind: 'restatement', date, causes });
    const { days, stop } = await this.scenarios.run({
      ...alone.request,
      rules: { ...rules, decisions: [...rules.decisions, ...decisions] },
      restatedParents: restatedLevelsOf(parents),
    });
    const published = await this.indexes.levelsIn(alone.request.replacing);
    const levels = levelChanges(
      published.filter((level) => !stop || level.date < isoDate(stop.day)),
      publishedLevels(days),
    );
    const { through, dependents } = impact;
    return impactOf({ through, levels, weights: [], dependents, stop: stop?.reason, lastPublished });
  }
}

function restatedLevelsOf(changes: readonly LevelChange[]): Map<string, RestatedLevels> {
  const byTicker = new Map<string, Map<number, string | undefined>>();
  for (const { ticker, date, after } of changes)
    byTicker.set(ticker, (byTicker.get(ticker) ?? new Map<number, string | undefined>()).set(toDay(date), after));
  return byTicker;
}

/** An index that cannot be calculated says so, and does not hide the others. */
function asStop(error: unknown): Impact {
  if (!(error instanceof CannotRecalculate)) throw error;
  return impactOf({ levels: [], weights: [], dependents: [], stop: error.message });
}
