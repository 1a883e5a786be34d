import { Injectable } from '@nestjs/common';
import { type Day, isoDate } from '@plumbline/calendar';
import { parentNamesOf, type PublicationHold, type RunResult } from '@plumbline/engine';
import type { Definition } from '@plumbline/methodologies';
import { CannotRecalculate, OfficialStates } from '../calculation/official-states';
import { Runs } from '../calculation/runs';
import { IndexRepository } from '../read-model/index.repository';
import { ApprovalsService } from './approvals.service';
import type { PublicationReadiness } from './publication-readiness';

@Injectable()
export class ReadinessService {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly runs: Runs,
    private readonly approvals: ApprovalsService,
  ) {}

  /** Tries the next day, and stores nothing. */
  async of(definition: Definition, knownAt: number): Promise<PublicationReadiness> {
    const last = await this.indexes.lastPublication(definition.id, knownAt);
    try {
      const previous = await this.states.after(last?.publication ?? 0);
      const rules = await this.indexes.rules(definition.id, knownAt);
      const approvals = await this.approvals.of(rules, knownAt);
      const run = await this.runs.run({ rules, previous, knownAt, approvals, through: (first) => first });
      const next = run.days[0]?.day;
      if (next !== undefined) return { state: 'due', next, reason: `an operator to publish ${isoDate(next)}` };
      return await this.afterRun(definition, run, async (parent) => (await this.of(parent, knownAt)).state, knownAt);
    } catch (error) {
      if (error instanceof CannotRecalculate) return { state: 'stopped', reason: error.message };
      throw error;
    }
  }

  /** What a day waited for at a position, as a dry run there showed it. Nothing, if that run did not reach the day. */
  async holdsOn(index: string, day: Day, knownAt: number): Promise<readonly PublicationHold[]> {
    const previous = await this.states.after((await this.indexes.lastPublication(index, knownAt))?.publication ?? 0);
    const rules = await this.indexes.rules(index, knownAt);
    const approvals = await this.approvals.of(rules, knownAt);
    const run = await this.runs.run({ rules, previous, knownAt, approvals, through: () => day, keepStatesAt: [] });
    return run.next === day ? run.holds : [];
  }

  /** Why a run went no further. */
  async afterRun(
    definition: Definition,
    { next, isNextDue, hasEnded, stop, holds }: RunResult,
    stateOf: (parent: Definition) => Promise<PublicationReadiness['state']>,
    knownAt: number,
  ): Promise<PublicationReadiness> {
    if (holds.length > 0) return { state: 'waiting', next, reason: describeHolds(holds), holds: holds };
    if (hasEnded) return { state: 'ended', reason: 'nothing: it has had its last level' };
    for (const ticker of isNextDue ? [] : parentNamesOf(definition)) {
      const parent = await this.indexes.owner(ticker, knownAt);
      if (parent && !['up-to-date', 'ended'].includes(await stateOf(parent.definition))) {
        return { state: 'waiting', next, reason: `its parent ${ticker} to publish ${isoDate(next)}` };
      }
    }
    if (stop) return { state: 'stopped', next, reason: stop.reason };
    return { state: 'up-to-date', next, reason: `prices for ${isoDate(next)}` };
  }
}

const HOLDS_IN_FULL = 5;

function describeHolds(holds: readonly PublicationHold[]): string {
  const more = holds.length > HOLDS_IN_FULL ? [`${holds.length - HOLDS_IN_FULL} more`] : [];
  return [...holds.slice(0, HOLDS_IN_FULL).map(({ sentence }) => sentence), ...more].join('; and for ');
}
