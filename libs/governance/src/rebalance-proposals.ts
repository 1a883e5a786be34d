import { Injectable } from '@nestjs/common';
import { isoDate, toDay } from '@plumbline/calendar';
import { launchDay, type Terms } from '@plumbline/engine';
import type { Origin } from '@plumbline/event-log';
import { digestOf, Outlooks, Rebalances } from '@plumbline/indexes';
import { methodologyOf } from '@plumbline/methodologies';
import type { Sitting } from './docket';
import { ProposalClosed, ProposalOpened } from './events';
import { Previews } from './previews';
import { openingOf } from './propose';

type RebalanceTerms = Terms & { readonly kind: 'rebalance' };

/** Puts each rebalance of a live index before the committee, unless it has standing approval. */
@Injectable()
export class RebalanceProposals {
  constructor(
    private readonly rebalances: Rebalances,
    private readonly outlooks: Outlooks,
    private readonly previews: Previews,
  ) {}

  /** Closes one proposal that events have overtaken, or opens one that is needed. Returns whether it appended. */
  async reconcile(sitting: Sitting, origin: Origin): Promise<boolean> {
    const { index, mandate, definition, proposals } = sitting;
    if (launchDay(mandate) === Infinity) return false;
    const needed = definition.governance.rebalanceApproval === 'each' ? await this.needed(sitting) : [];
    const isSame = (a: RebalanceTerms, b: RebalanceTerms): boolean =>
      a.reference === b.reference && a.digest === b.digest;
    const own = proposals.flatMap(({ id, status, terms }) =>
      terms.kind === 'rebalance' ? [{ id, status, terms }] : [],
    );

    const overtaken = own.find(
      ({ status, terms }) =>
        status === 'open' && !needed.some((each) => isSame(each, terms) && each.date === terms.date),
    );
    if (overtaken) {
      await sitting.append(
        [
          ProposalClosed.of({
            id: overtaken.id,
            index,
            outcome: 'lapsed',
            reason: 'Its weights or its date have changed.',
          }),
        ],
        origin,
      );
      return true;
    }
    // An approval follows its weights to a new date. A rejection is for one date, so a postponement brings a new vote.
    const terms = needed.find(
      (each) =>
        !own.some(
          ({ status, terms: old }) =>
            isSame(each, old) && (status === 'approved' || (status !== 'lapsed' && old.date === each.date)),
        ),
    );
    if (!terms) return false;
    const { impact } = await this.previews.of(sitting, terms);
    const reason = `The rules decided this update on ${terms.reference}.`;
    await sitting.append(
      [ProposalOpened.of(openingOf(sitting, { terms, reason, proposers: [origin.actor], impact }))],
      origin,
    );
    return true;
  }

  private async needed({ mandate, definition, knownAt }: Sitting): Promise<RebalanceTerms[]> {
    if (methodologyOf(definition).rebalancesDaily) {
      const { next, concerns } = await this.outlooks.of(definition, knownAt);
      if (next === undefined || !concerns?.some(({ kind }) => kind === 'rebalance')) return [];
      return [{ kind: 'rebalance', date: isoDate(next), reference: isoDate(next), digest: digestOf([], '') }];
    }
    const pending = (await this.rebalances.pending(mandate, knownAt)).filter(
      ({ date }) => toDay(date) >= launchDay(mandate),
    );
    const dates = new Map(pending.map(({ reference, date }) => [reference, date]));
    return [...dates].map(([reference, date]) => ({
      kind: 'rebalance',
      date,
      reference,
      digest: digestOf(pending, reference),
    }));
  }
}
