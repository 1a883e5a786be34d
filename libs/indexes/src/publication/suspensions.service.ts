import { Injectable } from '@nestjs/common';
import type { Day } from '@plumbline/calendar';
import { ResolvedRules, suspendedAt } from '@plumbline/engine';
import { methodologyOf } from '@plumbline/methodologies';
import { CannotRecalculate, OfficialStates } from '../calculation/official-states';
import { Runs } from '../calculation/runs';
import { IndexRepository } from '../read-model/index.repository';
import type { StoredIndexRules } from './publication-events';

@Injectable()
export class SuspensionsService {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly runs: Runs,
  ) {}

  /** The suspended constituents that the last published day carried, each with the date of its last price. */
  async of(rules: StoredIndexRules, knownAt: number): Promise<Map<string, Day>> {
    const last =
      methodologyOf(rules.definition).constituents &&
      (await this.indexes.lastPublication(rules.definition.id, knownAt));
    // Most days carry nothing, and are spared the facts.
    const levels = last ? await this.indexes.levelsIn([last]) : [];
    if (!last || !levels.some(({ date, flags }) => date === last.to && flags.split(';').includes('carried')))
      return new Map();
    const close = await this.states.after(last.publication).catch((error: unknown) => {
      // The index's state says that it has stopped, and why.
      if (error instanceof CannotRecalculate) return undefined;
      throw error;
    });
    if (!close) return new Map();
    const { facts } = await this.runs.factsFor({ rules, previous: close, knownAt, through: (first) => first });
    return suspendedAt(new ResolvedRules(rules, facts), close);
  }
}
