import { Injectable } from '@nestjs/common';
import type { ContestedProForma, IndexRules } from '@plumbline/engine';
import type { ContestedProFormas } from '@plumbline/indexes';
import { methodologyOf } from '@plumbline/methodologies';
import { ProposalRepository } from '../proposals/proposal.repository';

/** Finds the contested pro-formas in the impact of an index's open restatement. */
@Injectable()
export class RestatedProFormas implements ContestedProFormas {
  constructor(private readonly proposals: ProposalRepository) {}

  async of({ definition }: IndexRules, knownAt: number): Promise<ContestedProForma[]> {
    if (methodologyOf(definition).schedule.rebalancesDaily) return [];
    const open = await this.proposals.list(knownAt, { index: definition.id, status: 'open' });
    const restatement = open.find(({ terms }) => terms.kind === 'restatement');
    if (!restatement) return [];
    const { targets = [] } = await this.proposals.recordedImpact(restatement);
    const references = new Set(targets.map(({ reference }) => reference));
    return [...references].map((reference) => ({ reference, proposal: restatement.id }));
  }
}
