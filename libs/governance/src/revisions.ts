import { Injectable } from '@nestjs/common';
import { LAST_DAY, toDay } from '@plumbline/calendar';
import type { Origin } from '@plumbline/event-log';
import { Docket, type Sitting } from './docket';
import { ProposalClosed, ProposalRevised } from './events';
import { abridged, changesNothing, type Impact, impactOf } from './impact';
import { attributionOf, Previews } from './previews';
import type { Proposal } from './proposal';

/** Keeps an open proposal's recorded impact true. A change to what was shown lapses the votes; later days do not. */
@Injectable()
export class Revisions {
  constructor(
    private readonly docket: Docket,
    private readonly previews: Previews,
  ) {}

  /** Returns whether it appended, which ends the sitting. */
  async reviseIfChanged(sitting: Sitting, proposal: Proposal, origin: Origin): Promise<boolean> {
    const { id, index, terms, reason, proposers } = proposal;
    const shown = await this.docket.recordedImpact(proposal);
    const { impact } = await this.previews.of(
      sitting,
      terms,
      attributionOf(proposal),
      shown.through ? toDay(shown.through) : LAST_DAY,
    );
    if (terms.kind === 'restatement' && changesNothing(impact)) {
      await sitting.append(
        [ProposalClosed.of({ id, index, outcome: 'lapsed', reason: 'It would no longer change any level.' })],
        origin,
      );
      return true;
    }
    if (isAsShown(impact, shown)) return false;
    const whole = (await this.previews.of(sitting, terms, attributionOf(proposal))).impact;
    await sitting.append(
      [ProposalRevised.of({ id, index, terms, reason, proposers, impact: abridged(whole) })],
      origin,
    );
    return true;
  }
}

export function isAsShown(now: Impact, shown: Impact): boolean {
  const levels = now.levels.filter(({ date }) => date <= (shown.through ?? ''));
  return impactOf({ ...now, levels }).digest === shown.digest;
}
