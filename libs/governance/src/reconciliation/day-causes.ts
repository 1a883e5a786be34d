import { Injectable } from '@nestjs/common';
import { FIRST_DAY, isoDate, toDay } from '@plumbline/calendar';
import { flagsOf, KnownFacts, weightsAt } from '@plumbline/engine';
import { IndexRepository, OfficialStates, Rebalances } from '@plumbline/indexes';
import { FactStore } from '@plumbline/market-data';
import { describeEvent } from '@plumbline/methodologies';

/** Names what happened to an index on one day, which is where two calculations of it tend to part. */
@Injectable()
export class DayCauses {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly rebalances: Rebalances,
    private readonly facts: FactStore,
  ) {}

  /** `before` is the date of the ticker's previous level, if it has one. */
  async of(ticker: string, date: string, before: string | undefined, knownAt: number): Promise<string[]> {
    const { publication } = await this.indexes.published(ticker, toDay(date), knownAt);
    const { traced } = await this.states.through(publication, toDay(date), { ticker });
    const flags = flagsOf(ticker, traced?.flags ?? []).map(({ name, note }) => `${name}: ${note.replace(/\.$/, '')}`);
    if (before === undefined) return ['its first level', ...flags];

    const rules = await this.indexes.rulesOf(publication);
    // A rebalance takes effect at a close, so it first shows in the next level.
    const updates = (await this.rebalances.of(rules, knownAt, FIRST_DAY))
      .filter((each) => each.status === 'effective' && each.date >= before && each.date <= date)
      .filter((each) => [ticker, publication.index].includes(each.ticker))
      .map(({ kind, date: on }) => `${kind}: it took effect at the close of ${on}`);

    const { events } = new KnownFacts(await this.facts.reference(rules, { knownAt: publication.inputsAt }));
    const due = events.between(toDay(before), toDay(date));
    const held = due.length > 0 ? await this.heldAt(ticker, before, knownAt) : [];
    const own = due
      .filter(({ id }) => held.includes(id))
      .map((event) => `corporate event: ${event.id} on ${isoDate(event.day)}, ${describeEvent(event)}`);
    return [...new Set([...own, ...updates, ...flags])];
  }

  private async heldAt(ticker: string, date: string, knownAt: number): Promise<string[]> {
    const { publication } = await this.indexes.published(ticker, toDay(date), knownAt);
    const state = (await this.states.through(publication, toDay(date))).states.at(-1);
    return state ? weightsAt(await this.indexes.rulesOf(publication), state, ticker).map(({ id }) => id) : [];
  }
}
