import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Day, isoDate, isoInstant, MICROS_PER_DAY } from '@plumbline/calendar';
import { type IndexState, nextOpening, ResolvedRules, tickersOf, weightsAt } from '@plumbline/engine';
import { Embargo } from '@plumbline/governance';
import { IndexRepository, OfficialStates, Runs } from '@plumbline/indexes';
import { SeriesStore } from '@plumbline/market-data';
import { IndexStopped, methodologyOf, publishedLevel } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import { type LatestTick, latestTick } from './latest-tick';

export interface IndicativeLevel {
  readonly ticker: string;
  /** The index day after the last that was published. */
  readonly date: string;
  /** Of the newest tick. */
  readonly time: string;
  readonly level: string;
  readonly status: 'indicative';
  /** The position that it was calculated at. */
  readonly position: number;
}

export class ReadIndicative extends Query<{ indicative?: IndicativeLevel }> {
  constructor(
    readonly ticker: string,
    readonly entitled: readonly string[] | undefined,
    readonly knownAt: number,
  ) {
    super();
  }
}

/** A level is calculated as known when its newest tick first came, so no later correction can restate it. */
@QueryHandler(ReadIndicative)
export class ReadIndicativeHandler implements IQueryHandler<ReadIndicative> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly runs: Runs,
    private readonly series: SeriesStore,
    private readonly embargo: Embargo,
  ) {}

  async execute({ ticker: name, entitled, knownAt }: ReadIndicative): Promise<{ indicative?: IndicativeLevel }> {
    const ticker = await this.indexes.tickerFor(name, knownAt);
    const index = await this.indexes.entitledIndex(ticker, entitled, knownAt);
    const definition = await this.indexes.definitionInForce(index, knownAt);
    const { indicative } = methodologyOf(definition);
    if (!indicative || tickersOf(definition)[0] !== ticker)
      throw new Refusal(
        'not-found',
        `${ticker} has no indicative level; only some methodologies calculate one, and only for an index's first ticker`,
      );

    const now = await this.openingAt(index, knownAt);
    if (!now) return {};
    const ticks = await this.latestTicks(now.held, now.day, knownAt);
    const times = [...ticks.values()].flatMap(({ tick }) => tick?.time ?? []);
    if (times.length === 0) return {};
    const [firstPublished] = await this.indexes.everPublishedOn(index, now.previous.day, knownAt);
    const position = Math.max(firstPublished?.position ?? 0, ...[...ticks.values()].map(({ since }) => since));

    const { day, previous, resolved, held } = (await this.openingAt(index, position)) ?? now;
    const prices = await this.latestTicks(held, day, position);
    try {
      const opening = nextOpening(resolved, previous);
      const level = indicative.level(opening.today, opening.previous, (series) => prices.get(series)?.tick?.value);
      const time = isoInstant(Math.max(...times));
      return {
        indicative: {
          ticker,
          date: isoDate(day),
          time,
          level: publishedLevel(Math.max(level, 0), definition),
          status: 'indicative',
          position,
        },
      };
    } catch (error) {
      throw error instanceof IndexStopped
        ? new Refusal('conflict', `${ticker} has no indicative level: ${error.message}`)
        : error;
    }
  }

  private async openingAt(
    index: string,
    knownAt: number,
  ): Promise<{ day: Day; previous: IndexState; resolved: ResolvedRules; held: string[] } | undefined> {
    const last = await this.indexes.lastPublication(index, knownAt);
    const previous = await this.states.after(last?.publication ?? 0);
    if (!previous || previous.atZero.length > 0) return undefined;
    const disclosed = await this.embargo.disclosed(index, knownAt);
    const rules = disclosed.rulesOn(previous.day, await this.indexes.rules(index, knownAt));
    const { facts, first: day } = await this.runs.factsFor({
      rules,
      previous,
      knownAt,
      isReplay: true,
      through: (first) => first,
    });
    const resolved = new ResolvedRules(rules, facts);
    if (day > resolved.on(day).lastDay) return undefined;
    const { definition } = resolved.on(previous.day);
    const weights = weightsAt(rules, previous, tickersOf(definition)[0] ?? '');
    const { events, equities } = resolved.on(day).context.facts;
    const spunOff = events
      .between(previous.day, day)
      .flatMap((event) => (event.type === 'spin-off' ? [event.other] : []));
    const joining = methodologyOf(definition).divisor?.opening
      ? equities.between(previous.day, day).map(({ id }) => id)
      : [];
    return {
      day,
      previous,
      resolved,
      held: [
        ...new Set([
          ...weights.map(({ id }) => resolved.on(day).renames.idOn(day, id, previous.day)),
          ...spunOff,
          ...joining,
        ]),
      ],
    };
  }

  /** The sessions of London and New York lie within one day in UTC. */
  private async latestTicks(names: readonly string[], day: Day, knownAt: number): Promise<Map<string, LatestTick>> {
    const [from, to] = [day * MICROS_PER_DAY, (day + 1) * MICROS_PER_DAY - 1];
    const all = await this.series.versions(
      'ticks',
      names.map((name) => ({ name, from, to })),
      { knownAt },
    );
    return new Map([...all].map(([name, points]) => [name, latestTick(points, from, to)]));
  }
}
