import { Injectable } from '@nestjs/common';
import { type Day, isoDate } from '@plumbline/calendar';
import { type Concern, parentNamesOf, type RunResult } from '@plumbline/engine';
import type { Definition } from '@plumbline/methodologies';
import { Clearances } from './clearances';
import { IndexRecords } from './index-records';
import { OfficialStates, RecalculationDiffers } from './official-states';
import { Runs } from './runs';

export const INDEX_STATES = ['up-to-date', 'due', 'waiting', 'stopped', 'ended'] as const;

/** What stands between an index and its next level. */
export interface Outlook {
  readonly state: (typeof INDEX_STATES)[number];
  readonly next?: Day;
  readonly reason: string;
  readonly concerns?: readonly Concern[];
}

@Injectable()
export class Outlooks {
  constructor(
    private readonly records: IndexRecords,
    private readonly states: OfficialStates,
    private readonly runs: Runs,
    private readonly clearances: Clearances,
  ) {}

  /** Tries the next day, and stores nothing. */
  async of(definition: Definition, knownAt: number): Promise<Outlook> {
    const last = await this.records.lastPublication(definition.id, knownAt);
    try {
      const previous = await this.states.after(last?.publication ?? 0);
      const mandate = await this.records.mandate(definition.id, knownAt);
      const clearance = await this.clearances.of(mandate, knownAt);
      const run = await this.runs.run({ mandate, previous, knownAt, clearance, through: (first) => first });
      const next = run.days[0]?.day;
      if (next !== undefined) return { state: 'due', next, reason: `an operator to publish ${isoDate(next)}` };
      return await this.afterRun(definition, run, async (parent) => (await this.of(parent, knownAt)).state, knownAt);
    } catch (error) {
      if (error instanceof RecalculationDiffers) return { state: 'stopped', reason: error.message };
      throw error;
    }
  }

  /** Why a run went no further. */
  async afterRun(
    definition: Definition,
    { next, isNextDue, hasEnded, stop, waits }: RunResult,
    stateOf: (parent: Definition) => Promise<Outlook['state']>,
    knownAt: number,
  ): Promise<Outlook> {
    if (waits.length > 0) return { state: 'waiting', next, reason: describeWaits(waits), concerns: waits };
    if (hasEnded) return { state: 'ended', reason: 'nothing: it has had its last level' };
    for (const ticker of isNextDue ? [] : parentNamesOf(definition)) {
      const parent = await this.records.owner(ticker, knownAt);
      if (parent && !['up-to-date', 'ended'].includes(await stateOf(parent.definition))) {
        return { state: 'waiting', next, reason: `its parent ${ticker} to publish ${isoDate(next)}` };
      }
    }
    if (stop) return { state: 'stopped', next, reason: stop.reason };
    return { state: 'up-to-date', next, reason: `prices for ${isoDate(next)}` };
  }
}

const WAITS_IN_FULL = 5;

function describeWaits(waits: readonly Concern[]): string {
  const more = waits.length > WAITS_IN_FULL ? [`${waits.length - WAITS_IN_FULL} more`] : [];
  return [...waits.slice(0, WAITS_IN_FULL).map(({ sentence }) => sentence), ...more].join('; and for ');
}
