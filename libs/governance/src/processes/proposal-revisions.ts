import { Injectable } from '@nestjs/common';
import { LAST_DAY, toDay } from '@plumbline/calendar';
import type { Origin } from '@plumbline/event-log';
import { ProposalClosed, ProposalRevised } from '../events';
import { abridged, changesNothing, type Impact, impactOf } from '../impact/impact';
import { Previews } from '../impact/previews';
import { OpenAmendments } from '../proposals/open-amendments';
import { attributionOf, type Proposal } from '../proposals/proposal.aggregate';
import { ProposalRepository, type UnitOfWork } from '../proposals/proposal.repository';

/** Keeps an open proposal's recorded impact true. A change to what was shown lapses the votes; later days do not. */
@Injectable()
export class ProposalRevisions {
  constructor(
    private readonly proposals: ProposalRepository,
    private readonly previews: Previews,
    private readonly amendments: OpenAmendments,
  ) {}

  /** Returns whether it appended, which ends the unit of work. */
  async reviseIfChanged(unitOfWork: UnitOfWork, proposal: Proposal, origin: Origin): Promise<boolean> {
    if (await this.amendments.reviseIfOvertaken(unitOfWork, proposal, origin)) return true;
    const { id, index, terms, reason, proposers } = proposal;
    const shown = await this.proposals.recordedImpact(proposal);
    const { impact } = await this.previews.of(
      unitOfWork,
      terms,
      attributionOf(proposal),
      shown.through ? toDay(shown.through) : LAST_DAY,
    );
    if (terms.kind === 'restatement' && changesNothing(impact)) {
      await unitOfWork.append(
        [ProposalClosed.of({ id, index, outcome: 'lapsed', reason: 'It would no longer change any level.' })],
        origin,
      );
      return true;
    }
    if (isAsShown(impact, shown)) return false;
    const whole = (await this.previews.of(unitOfWork, terms, attributionOf(proposal))).impact;
    await unitOfWork.append(
      [ProposalRevised.of({ id, index, terms, reason, proposers, impact: abridged(whole) })],
      origin,
    );
    return true;
  }
}

export function isAsShown(now: Impact, shown: Impact): boolean {
  const levels = now.levels.filter(({ date }) => date <= (shown.through ?? ''));
  const targets = now.targets?.filter(({ reference }) => reference <= (shown.through ?? ''));
  return impactOf({ ...now, levels, targets }).digest === shown.digest;
}
