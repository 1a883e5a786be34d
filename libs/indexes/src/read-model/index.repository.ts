import { Injectable } from '@nestjs/common';
import { type Day, FIRST_DAY, isoDate, LAST_DAY, toDay } from '@plumbline/calendar';
import { type Point, seriesColumns, tickersOf, versionOn } from '@plumbline/engine';
import { batched, ReadModels } from '@plumbline/event-log';
import type { FactWindow } from '@plumbline/market-data';
import { type Definition, isIndexRic, type SeriesColumns, tickerOfRic } from '@plumbline/methodologies';
import { quoted, Refusal } from '@plumbline/refusal';
import { Any, ArrayOverlap, Between, type FindOperator, LessThanOrEqual, MoreThan, MoreThanOrEqual } from 'typeorm';
import { type IndexAggregate, NEW_INDEX } from '../index.aggregate';
import type { StoredIndexRules } from '../publication/publication-events';
import { DefinitionRow, FOR_EVER, IndexStreamRow, LevelRow, PublicationRow, RestatementRow } from './entities';

/** The condition that a published row stood at a position. */
export function validAt(knownAt: number): { position: FindOperator<number>; until: FindOperator<number> } {
  return { position: LessThanOrEqual(knownAt), until: MoreThan(knownAt) };
}

type Claim = Readonly<{ ticker: string; knownAt: number }>;
type Lookup = Readonly<{ index: string; knownAt: number }>;
type Deed = Readonly<{ index: string; commandId: string }>;

/** Looks up definitions, publications and levels as they were known at a position. */
@Injectable()
export class IndexRepository {
  private readonly streams = batched(async (ids: readonly string[]) => {
    const sql = 'select id, state from index_streams where id = any($1)';
    return new Map((await this.models.db.query<IndexStreamRow[]>(sql, [ids])).map(({ id, state }) => [id, state]));
  });

  private readonly claims = batched(
    (asked: readonly [Claim, ...Claim[]]) =>
      this.models.db.find(DefinitionRow, {
        where: {
          tickers: ArrayOverlap(asked.map(({ ticker }) => ticker)),
          position: LessThanOrEqual(asked[0].knownAt),
        },
        order: { position: 'DESC' },
      }),
    ({ knownAt }) => String(knownAt),
  );

  private readonly latestDefinitions = batched(
    async (asked: readonly [Lookup, ...Lookup[]]) => {
      const where = { index: Any(asked.map(({ index }) => index)), position: LessThanOrEqual(asked[0].knownAt) };
      const rows = await this.models.db.find(DefinitionRow, { where, order: { version: 'ASC' } });
      return new Map(rows.map((row) => [row.index, row]));
    },
    ({ knownAt }) => String(knownAt),
  );

  private readonly commands = batched(
    (asked: readonly [Deed, ...Deed[]]) =>
      this.models.db.find(PublicationRow, {
        where: { commandId: asked[0].commandId, index: Any(asked.map(({ index }) => index)) },
        order: { publication: 'ASC' },
      }),
    ({ commandId }) => commandId,
  );

  constructor(private readonly models: ReadModels) {}

  async stream(id: string): Promise<IndexAggregate> {
    return (await this.streams(id)).get(id) ?? NEW_INDEX;
  }

  /** The streams that have an event after a position. */
  async streamsChangedAfter(position: number): Promise<IndexAggregate[]> {
    return (await this.models.db.findBy(IndexStreamRow, { position: MoreThan(position) })).map(({ state }) => state);
  }

  /** By index. */
  async earliestInputsOfPublicationsAfter(position: number): Promise<Map<string, number>> {
    const rows = await this.models.db.query<{ index: string; earliest: number }[]>(
      'select index_id as index, min(inputs_at) as earliest from publications where publication > $1 group by index_id',
      [position],
    );
    return new Map(rows.map(({ index, earliest }) => [index, earliest]));
  }

  async rules(index: string, knownAt: number): Promise<StoredIndexRules> {
    const { defined, decisions, published, confirmedLevels } = await this.stream(index);
    // Until the first publication, a definition can be replaced, so the one known then may be an older one.
    const isCurrent = published !== undefined && published.position <= knownAt;
    const then = isCurrent ? undefined : await this.definition(index, knownAt);
    const first = then && then.version < (defined?.version ?? 0) ? then : defined;
    if (!first) throw new RangeError(`${index} is not defined`);
    const known = decisions.filter(({ decidedAt }) => decidedAt <= knownAt).map(({ decision }) => decision);
    return {
      definition: first.definition,
      version: first.version,
      decisions: known,
      ...(confirmedLevels && { confirmedLevels }),
    };
  }

  /** The rules that a publication was made under. */
  async rulesOf({ index, decisions }: PublicationRow): Promise<StoredIndexRules> {
    const rules = await this.rules(index, FOR_EVER);
    return { ...rules, decisions: rules.decisions.slice(0, decisions) };
  }

  /** Oldest first. */
  async publishedBy(commandId: string, index: string): Promise<PublicationRow[]> {
    return (await this.commands({ commandId, index })).filter((row) => row.index === index);
  }

  /** The publications that stood at a position, from the one that holds a day. Oldest first. */
  publicationsFrom(index: string, day: Day, knownAt: number): Promise<PublicationRow[]> {
    const to = MoreThanOrEqual(isoDate(Math.min(Math.max(day, FIRST_DAY), LAST_DAY)));
    return this.models.db.find(PublicationRow, { where: { index, to, ...validAt(knownAt) }, order: { to: 'ASC' } });
  }

  /** The same, with those that had been replaced by then. */
  everPublishedFrom(index: string, day: Day, knownAt: number): Promise<PublicationRow[]> {
    const where = { index, to: MoreThanOrEqual(isoDate(Math.max(day, FIRST_DAY))), position: LessThanOrEqual(knownAt) };
    return this.models.db.find(PublicationRow, { where, order: { to: 'ASC', publication: 'ASC' } });
  }

  /** Each publication that has ever held a day, oldest first. */
  everPublishedOn(index: string, day: Day, knownAt: number): Promise<PublicationRow[]> {
    const date = isoDate(day);
    const where = { index, from: LessThanOrEqual(date), to: MoreThanOrEqual(date), position: LessThanOrEqual(knownAt) };
    return this.models.db.find(PublicationRow, { where, order: { position: 'ASC' } });
  }

  /** By ticker, the last level before a day. */
  async levelsBefore(tickers: readonly string[], day: Day, knownAt: number): Promise<Map<string, string>> {
    const levels = new Map<string, string>();
    for (const ticker of tickers) {
      const where = { ticker, date: LessThanOrEqual(isoDate(day - 1)), ...validAt(knownAt) };
      const row = await this.models.db.findOne(LevelRow, { where, order: { date: 'DESC' } });
      if (row) levels.set(ticker, row.level);
    }
    return levels;
  }

  levelsIn(publications: readonly PublicationRow[]): Promise<LevelRow[]> {
    const where = { publication: Any(publications.map(({ publication }) => publication)) };
    return this.models.db.find(LevelRow, { where, order: { date: 'ASC', ticker: 'ASC' } });
  }

  /** The positions of those that were published live. */
  async liveAmong(publications: readonly PublicationRow[]): Promise<Set<number>> {
    const rows = await this.models.db.query<{ publication: number }[]>(
      "select distinct publication from levels where publication = any($1) and status = 'live'",
      [publications.map(({ publication }) => publication)],
    );
    return new Set(rows.map(({ publication }) => publication));
  }

  restatementsBetween(after: number, through: number): Promise<RestatementRow[]> {
    return this.models.db.find(RestatementRow, {
      where: { position: Between(after + 1, through) },
      order: { position: 'ASC' },
    });
  }

  definitions(knownAt: number): Promise<DefinitionRow[]> {
    return this.models.db
      .createQueryBuilder(DefinitionRow, 'row')
      .distinctOn(['row.index'])
      .where({ position: LessThanOrEqual(knownAt) })
      .orderBy({ 'row.index': 'ASC', 'row.version': 'DESC' })
      .getMany();
  }

  definitionVersion(index: string, version: number): Promise<DefinitionRow> {
    return this.models.db.findOneByOrFail(DefinitionRow, { index, version });
  }

  async definition(index: string, knownAt: number): Promise<DefinitionRow | undefined> {
    return (await this.latestDefinitions({ index, knownAt })).get(index);
  }

  /** The index that has this ticker. */
  async owner(ticker: string, knownAt: number): Promise<DefinitionRow | undefined> {
    const claim = (await this.claims({ ticker, knownAt })).find(({ tickers }) => tickers.includes(ticker));
    const latest = claim ? await this.definition(claim.index, knownAt) : undefined;
    return latest?.tickers.includes(ticker) ? latest : undefined;
  }

  /** The version that determines the next day. A later one may be under embargo. */
  async definitionInForce(index: string, knownAt: number): Promise<Definition> {
    const rules = await this.rules(index, knownAt);
    const last = await this.lastPublication(index, knownAt);
    return versionOn(rules, last ? toDay(last.to) + 1 : toDay(rules.definition.baseDate)).definition;
  }

  /** The index whose version in force has this ticker. */
  async ownerInForce(ticker: string, knownAt: number): Promise<string | undefined> {
    const index = (await this.owner(ticker, knownAt))?.index;
    return index && tickersOf(await this.definitionInForce(index, knownAt)).includes(ticker) ? index : undefined;
  }

  /** The ticker that a RIC stands for, in the versions in force. Any other name is returned as it is. */
  async tickerFor(name: string, knownAt: number): Promise<string> {
    if (!isIndexRic(name)) return name;
    const where = { position: LessThanOrEqual(knownAt) };
    for (const { index, definition } of await this.models.db.find(DefinitionRow, { where, order: { index: 'ASC' } })) {
      const ticker = tickerOfRic(definition, name) && tickerOfRic(await this.definitionInForce(index, knownAt), name);
      if (ticker) return ticker;
    }
    return name;
  }

  /** The index with this id, ticker or RIC. */
  async named(name: string, knownAt: number): Promise<DefinitionRow> {
    const row =
      (await this.definition(name, knownAt)) ?? (await this.owner(await this.tickerFor(name, knownAt), knownAt));
    if (!row) throw unknownIndex(name);
    return row;
  }

  /** The id of the index with this id or ticker. `entitled` are the only indexes that the reader may see, if there is a limit. */
  async entitledIndex(name: string, entitled: readonly string[] | undefined, knownAt: number): Promise<string> {
    const index =
      (await this.definition(name, knownAt))?.index ??
      (await this.ownerInForce(await this.tickerFor(name, knownAt), knownAt));
    if (!index) throw unknownIndex(name);
    if (entitled && !entitled.includes(index)) throw new Refusal('forbidden', `you are not entitled to ${index}`);
    return index;
  }

  async requireOwner(ticker: string, knownAt: number): Promise<DefinitionRow> {
    const owner = await this.owner(ticker, knownAt);
    if (owner) return owner;
    const family = await this.definition(ticker, knownAt);
    const hint = family
      ? `the tickers of that index are ${family.tickers.join(', ')}`
      : '`plumbline indexes` lists them';
    throw new Refusal('not-found', `no ticker called ${quoted(ticker)} is known at position ${knownAt}; ${hint}`);
  }

  async lastPublication(index: string, knownAt: number): Promise<PublicationRow | undefined> {
    const where = { index, ...validAt(knownAt), publication: LessThanOrEqual(knownAt) };
    return (await this.models.db.findOne(PublicationRow, { where, order: { publication: 'DESC' } })) ?? undefined;
  }

  /** The position of an operator's last publication, restated since or not. Failing that, of the definition. */
  async lastPublishedAt(index: string): Promise<number> {
    const [row] = await this.models.db.query<{ position: number }[]>(
      `select coalesce(
         (select publication from publications where index_id = $1 and position = publication order by publication desc limit 1),
         (select min(position) from definitions where index_id = $1)) as position`,
      [index],
    );
    return row?.position ?? 0;
  }

  /** The publication that holds a day. A day before the base date belongs to the first. */
  publicationFor(index: string, day: Day, knownAt: number): Promise<PublicationRow> {
    const where = { index, to: MoreThanOrEqual(isoDate(day)), ...validAt(knownAt) };
    return this.models.db.findOneOrFail(PublicationRow, { where, order: { to: 'ASC' } });
  }

  /** The level of one day, and the publication that it stands in. */
  async published(
    ticker: string,
    day: Day,
    knownAt: number,
  ): Promise<{ level: LevelRow; publication: PublicationRow }> {
    const { db } = this.models;
    const known = { ticker, ...validAt(knownAt) };
    const date = isoDate(day);
    const level = await db.findOneBy(LevelRow, { ...known, date });
    if (level)
      return { level, publication: await db.findOneByOrFail(PublicationRow, { publication: level.publication }) };

    await this.requireOwner(ticker, knownAt);
    const before = await db.findOne(LevelRow, {
      where: { ...known, date: LessThanOrEqual(date) },
      order: { date: 'DESC' },
    });
    const after = await db.findOne(LevelRow, {
      where: { ...known, date: MoreThanOrEqual(date) },
      order: { date: 'ASC' },
    });
    const nearest = [before, after].flatMap((row) => row?.date ?? []);
    const hint = nearest.length > 0 ? `the nearest is for ${nearest.join(', and the next for ')}` : 'it has none yet';
    throw new Refusal('not-found', `${ticker} has no published level for ${date}; ${hint}`);
  }

  /** A ticker's levels as another index's input: from the last one before `from`, followed by any `unpublished`. */
  async levelSeries(
    ticker: string,
    from: Day,
    window: FactWindow,
    unpublished: readonly Point[] = [],
  ): Promise<SeriesColumns> {
    const { db } = this.models;
    const { through, knownAt, without = [], isReplay } = window;
    const known =
      'from levels where ticker = $1 and position <= $2 and position <> all($3) and (until > $2 or until = any($3))';
    const rows = await db.query<Pick<LevelRow, 'date' | 'level' | 'position'>[]>(
      `select distinct on (date) date, level, position ${known}
         and date between coalesce((select max(date) ${known} and date < $4), $4) and $5
       order by date, position desc`,
      [ticker, knownAt, without, isoDate(from), isoDate(through)],
    );
    const points = rows.map(({ date, level, position }) => ({ key: toDay(date), value: Number(level), position }));
    if (isReplay || unpublished.length > 0) return seriesColumns([...points, ...unpublished]);
    const [last] = await db.query<{ date: string | null }[]>(`select max(date) as date ${known}`, [
      ticker,
      knownAt,
      without,
    ]);
    return seriesColumns(points, last?.date ? toDay(last.date) : -Infinity);
  }
}

function unknownIndex(name: string): Refusal {
  return new Refusal('not-found', `no index called ${quoted(name)} is defined; \`plumbline indexes\` lists them`);
}
