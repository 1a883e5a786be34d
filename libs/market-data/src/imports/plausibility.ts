import { Injectable } from '@nestjs/common';
import { checkPlausible, type MarketData, recordsIn, withRecordsOf } from '@plumbline/books';
import { FIRST_DAY } from '@plumbline/calendar';
import { NO_FACTS, RenameHistory } from '@plumbline/engine';
import { FactStore } from '../facts/fact-store';

/** Checks an import's schedules and corporate events against the securities that are on record. */
@Injectable()
export class Plausibility {
  constructor(private readonly facts: FactStore) {}

  async check(data: MarketData, knownAt: number): Promise<void> {
    const events = recordsIn(data, 'corporate-events').map(({ fields }) => fields);
    const named = [...events, ...recordsIn(data, 'schedules').map(({ fields }) => fields)].map(({ id = '' }) => id);
    if (named.length === 0) return;
    // A security's other ids are found among all the events.
    const known = { 'corporate-events': await this.facts.allInForce('corporate-events', { knownAt }) };
    const ids = new RenameHistory(withRecordsOf(data, known)).withAliases([...new Set(named)]);
    const records = withRecordsOf(data, {
      equities: await this.facts.inForce('equities', { knownAt }, ids),
      bonds: await this.facts.inForce('bonds', { knownAt }, ids),
      ...known,
    });

    // It is enough to know which of them have any price.
    const { series } = await this.facts.complete(
      NO_FACTS,
      { series: ids, ticks: [], from: FIRST_DAY },
      { through: FIRST_DAY, knownAt },
    );
    checkPlausible(data, { ...NO_FACTS, records, series });
  }
}
