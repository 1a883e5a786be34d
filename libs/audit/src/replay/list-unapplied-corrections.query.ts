import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { parentTickersOf } from '@plumbline/engine';
import {
  currentVotes,
  type Impact,
  type InputChange,
  lateFactsOf,
  type Proposal,
  ProposalRepository,
  rescissionOf,
} from '@plumbline/governance';
import { IndexRepository } from '@plumbline/indexes';
import { CorrectedInputs, nearest, type SomeInputs } from './corrected-inputs';

export const CORRECTION_STATUSES = ['awaiting-vote', 'declined', 'rescinded'] as const;

/** Late or corrected data that is on record, and that the published levels have not taken in. */
export interface UnappliedCorrection extends SomeInputs {
  /** The ticker's own index, or one whose levels it is calculated from. */
  readonly index: string;
  /** The restatement that would take it in. */
  readonly proposal: string;
  readonly status: (typeof CORRECTION_STATUSES)[number];
  /** The first day that it can affect. */
  readonly from: string;
  /** The proposal that undid an approved restatement. */
  readonly rescindedBy?: string;
  /** The votes that declined or rescinded it. */
  readonly votes: readonly { readonly actor: string; readonly time: string; readonly reason: string }[];
}

export class ListUnappliedCorrections extends Query<UnappliedCorrection[]> {
  constructor(
    readonly ticker: string,
    /** Those that bear on one day's level, or those that were not settled by a position. */
    readonly scope: { readonly date: string } | { readonly since: number },
    readonly knownAt: number,
  ) {
    super();
  }
}

/** It gives no level that a restatement would publish: that is under embargo, and reading it would be recorded. */
@QueryHandler(ListUnappliedCorrections)
export class ListUnappliedCorrectionsHandler implements IQueryHandler<ListUnappliedCorrections> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly proposals: ProposalRepository,
    private readonly inputs: CorrectedInputs,
  ) {}

  async execute({ ticker: name, scope, knownAt }: ListUnappliedCorrections): Promise<UnappliedCorrection[]> {
    const tickers = new Set([await this.indexes.tickerFor(name, knownAt)]);
    const found = new Map<string, UnappliedCorrection>();
    for (const ticker of tickers) {
      const index = (await this.indexes.owner(ticker, knownAt))?.index;
      if (index === undefined) continue;
      for (const each of await this.of(index, ticker, scope, knownAt)) found.set(each.proposal, each);
      for (const parent of parentTickersOf(await this.indexes.rules(index, knownAt))) tickers.add(parent);
    }
    return [...found.values()];
  }

  private async of(
    index: string,
    ticker: string,
    scope: ListUnappliedCorrections['scope'],
    knownAt: number,
  ): Promise<UnappliedCorrection[]> {
    const proposals = await this.proposals.list(knownAt, { index });
    const isTakenIn = lateFactsOf(proposals);
    const date = 'date' in scope ? scope.date : undefined;
    const corrections: UnappliedCorrection[] = [];
    for (const proposal of proposals) {
      const { id, terms, status } = proposal;
      if (terms.kind !== 'restatement' || status === 'lapsed' || terms.date > (date ?? terms.date)) continue;
      const causes = terms.causes.filter((cause) => !isTakenIn.get(cause));
      const rescission = status === 'approved' ? rescissionOf(id, proposals) : undefined;
      const decided = rescission ?? proposal;
      const settledAt = decided.closed?.position ?? Infinity;
      if (causes.length === 0 || ('since' in scope && settledAt <= scope.since)) continue;

      const inputs = await this.inputs.ofFacts(index, causes, proposal.closed?.position ?? knownAt);
      if (date && !bearsOn(ticker, date, inputs.items, await this.proposals.recordedImpact(proposal))) continue;
      corrections.push({
        index,
        proposal: id,
        status: status === 'open' ? 'awaiting-vote' : status === 'approved' ? 'rescinded' : 'declined',
        from: terms.date,
        rescindedBy: rescission?.id,
        votes: decidingVotes(decided),
        ...nearest(inputs, date),
      });
    }
    return corrections;
  }
}

function decidingVotes(proposal: Proposal): UnappliedCorrection['votes'] {
  const deciding = { approved: 'approve', rejected: 'reject' }[proposal.status as string];
  return currentVotes(proposal)
    .filter(({ choice }) => choice === deciding)
    .map(({ actor, time, reason }) => ({ actor, time, reason }));
}

/** A day that the impact says nothing of is taken to be affected if the last day that it compared still was. */
function bearsOn(ticker: string, date: string, inputs: readonly InputChange[], impact: Impact): boolean {
  const { levels, changedLevels, through = '' } = impact;
  if (inputs.some((input) => input.date.startsWith(date))) return true;
  const changed = levels.filter((level) => level.ticker === ticker).map((level) => level.date);
  if (date > through) return changed.at(-1) === through;
  const isAbridged = levels.length < changedLevels;
  return isAbridged ? date <= (changed.at(-1) ?? '') : changed.includes(date);
}
