import { Injectable } from '@nestjs/common';
import type { Terms } from '@plumbline/engine';
import { IndexRepository, Runs } from '@plumbline/indexes';
import { FactStore } from '@plumbline/market-data';
import type { GovernanceState } from './governance-state';
import type { ValidationContext } from './kinds/proposal-kind';
import { parseRequest, validateTerms } from './kinds/registry';
import type { ProposalRequest } from './proposal-request';

/** Loads what the kinds of proposal check their terms against. */
@Injectable()
export class ProposalValidator {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly runs: Runs,
    private readonly facts: FactStore,
  ) {}

  async termsOf(governance: GovernanceState, request: ProposalRequest, proposer: string): Promise<Terms> {
    const context = await this.contextOf(governance);
    const terms = await parseRequest(request, context, proposer);
    await validateTerms(terms, context);
    return terms;
  }

  async validate(governance: GovernanceState, terms: Terms): Promise<void> {
    await validateTerms(terms, await this.contextOf(governance));
  }

  private async contextOf(governance: GovernanceState): Promise<ValidationContext> {
    const { rules, knownAt } = governance;
    return {
      governance,
      resolved: (await this.runs.resolveRules(rules, { knownAt })).resolved,
      definitionsAndCalendars: async () => ({
        definitions: (await this.indexes.definitions(knownAt)).map(({ definition }) => definition),
        calendars: await this.facts.inForce('calendars', { knownAt }),
      }),
    };
  }
}
