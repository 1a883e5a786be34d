import { Injectable } from '@nestjs/common';
import { toDay } from '@plumbline/calendar';
import {
  ChangedInputs,
  type InputChange,
  type InputChanges,
  type Proposal,
  ProposalRepository,
} from '@plumbline/governance';
import { currentVersions, SeriesStore } from '@plumbline/market-data';

/** A few of the inputs that one cause changed. */
export interface SomeInputs {
  readonly inputs: readonly InputChange[];
  /** How many it changed in all. */
  readonly inputCount: number;
}

const MOST_INPUTS = 10;

/** The last ones up to a date. A record can bear on days before its own date, so failing those, the first ones. */
export function nearest({ items, count }: InputChanges, date?: string): SomeInputs {
  const earlier = items.filter((input) => date !== undefined && input.date.slice(0, 10) <= date);
  const latest = earlier.toSorted((a, b) => Date.parse(a.date) - Date.parse(b.date) || 0).slice(-MOST_INPUTS);
  return { inputs: latest.length > 0 ? latest : items.slice(0, MOST_INPUTS), inputCount: count };
}

/** Names the inputs that a late fact or a decision changed, with their old and new values. */
@Injectable()
export class CorrectedInputs {
  constructor(
    private readonly proposals: ProposalRepository,
    private readonly changed: ChangedInputs,
    private readonly series: SeriesStore,
  ) {}

  /** `causes` are the positions of imports, or of a parent's restatements. */
  async ofFacts(index: string, causes: readonly number[], knownAt: number): Promise<InputChanges> {
    const governance = await this.proposals.stateOf(index, knownAt);
    return this.changed.of(governance, { kind: 'restatement', date: governance.rules.definition.baseDate, causes });
  }

  async ofDecision({ id, index, terms, opened }: Proposal, knownAt: number): Promise<InputChanges> {
    if (terms.kind === 'rescind') {
      if (terms.takesIn) return this.ofFacts(index, terms.takesIn, knownAt);
      const { items, count } = terms.setsAside
        ? await this.ofFacts(index, terms.setsAside, knownAt)
        : await this.ofDecision(await this.proposals.get(terms.rescinded, knownAt), knownAt);
      return { count, items: items.map((change) => undone(change, id)) };
    }
    if (terms.kind !== 'estimate' && terms.kind !== 'disregard') return { count: 0, items: [] };
    const { series: name, date } = terms;
    const day = toDay(date);
    const versions = (await this.series.versions('observations', [{ name, from: day, to: day }], { knownAt })).get(
      name,
    );
    const recorded = versions && currentVersions(versions);
    const before = recorded?.texts[recorded.keys.indexOf(day)];
    const after = terms.kind === 'estimate' ? terms.value : undefined;
    return {
      count: 1,
      items: [{ kind: 'observations', name, date, before, after, source: id, position: opened.position }],
    };
  }
}

function undone(change: InputChange, rescission: string): InputChange {
  const { before, after, source, beforeSource = rescission } = change;
  return { ...change, before: after, beforeSource: source, after: before, source: beforeSource };
}
