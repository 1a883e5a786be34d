import { Injectable } from '@nestjs/common';
import { isoDate, toDay } from '@plumbline/calendar';
import { launchDay, type TermsOf } from '@plumbline/engine';
import { Clock, type Origin } from '@plumbline/event-log';
import { ContestedProFormas, digestOf, ReadinessService, Rebalances } from '@plumbline/indexes';
import { methodologyOf } from '@plumbline/methodologies';
import { ProposalClosed, ProposalOpened } from '../events';
import { Previews } from '../impact/previews';
import { openingOf } from '../proposals/governance-state';
import type { UnitOfWork } from '../proposals/proposal.repository';
import { notRescinded } from '../proposals/rescissions';

type RebalanceTerms = TermsOf<'rebalance'>;

/** Puts each rebalance of a live index before the committee, unless it has standing approval. */
@Injectable()
export class RebalanceProposals {
  constructor(
    private readonly rebalances: Rebalances,
    private readonly readiness: ReadinessService,
    private readonly previews: Previews,
    private readonly clock: Clock,
    private readonly contested: ContestedProFormas,
  ) {}

  /** Closes one proposal that events have overtaken, or opens one that is needed. Returns whether it appended. */
  async reconcile(unitOfWork: UnitOfWork, origin: Origin): Promise<boolean> {
    const { index, rules, definition, proposals } = unitOfWork;
    if (launchDay(rules) === Infinity) return false;
    const needed = definition.governance.rebalanceApproval === 'each' ? await this.needed(unitOfWork) : [];
    const isSame = (a: RebalanceTerms, b: RebalanceTerms): boolean =>
      a.reference === b.reference && a.digest === b.digest;
    const own = notRescinded(proposals).flatMap(({ id, status, terms }) =>
      terms.kind === 'rebalance' ? [{ id, status, terms }] : [],
    );

    const overtaken = own.find(
      ({ status, terms }) =>
        status === 'open' && !needed.some((each) => isSame(each, terms) && each.date === terms.date),
    );
    if (overtaken) {
      await unitOfWork.append(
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
    const { impact } = await this.previews.of(unitOfWork, terms);
    const reason = `The rules decided this update on ${terms.reference}.`;
    await unitOfWork.append(
      [
        ProposalOpened.of(
          openingOf(unitOfWork, { terms, reason, proposers: [origin.actor], impact }, this.clock.today()),
        ),
      ],
      origin,
    );
    return true;
  }

  private async needed({ rules, definition, knownAt }: UnitOfWork): Promise<RebalanceTerms[]> {
    if (methodologyOf(definition).schedule.rebalancesDaily) {
      const { next, holds } = await this.readiness.of(definition, knownAt);
      if (next === undefined || !holds?.some(({ kind }) => kind === 'rebalance')) return [];
      return [{ kind: 'rebalance', date: isoDate(next), reference: isoDate(next), digest: digestOf([], '') }];
    }
    // The committee first decides whether the weights are these at all.
    const contested = (await this.contested.of(rules, knownAt)).map(({ reference }) => reference);
    const pending = (await this.rebalances.pending(rules, knownAt)).filter(
      ({ date, reference }) => toDay(date) >= launchDay(rules) && !contested.includes(reference),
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
