import { Injectable } from '@nestjs/common';
import { type Day, isoDate, toDay } from '@plumbline/calendar';
import { type Point, seriesColumns } from '@plumbline/engine';
import { ReadModels } from '@plumbline/event-log';
import type { FactWindow } from '@plumbline/market-data';
import type { SeriesColumns } from '@plumbline/methodologies';
import { quoted, Refusal } from '@plumbline/refusal';
import { ArrayContains, type FindOperator, LessThanOrEqual, MoreThan, MoreThanOrEqual } from 'typeorm';
import { DefinitionRow, IndexStreamRow, LevelRow, PublicationRow } from './entities';
import { type IndexStream, NEW_STREAM } from './index-stream';

/** The condition that a published row stood at a position. */
export function standingAt(knownAt: number): { position: FindOperator<number>; until: FindOperator<number> } {
  return { position: LessThanOrEqual(knownAt), until: MoreThan(knownAt) };
}

/** Looks up definitions, publications and levels as they were known at a position. */
@Injectable()
export class IndexRecords {
  constructor(private readonly models: ReadModels) {}

  async stream(id: string): Promise<IndexStream> {
    return (await this.models.db.findOneBy(IndexStreamRow, { id }))?.state ?? NEW_STREAM;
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
    const where = { index, position: LessThanOrEqual(knownAt) };
    return (await this.models.db.findOne(DefinitionRow, { where, order: { version: 'DESC' } })) ?? undefined;
  }

  /** The index that has this ticker. */
  async owner(ticker: string, knownAt: number): Promise<DefinitionRow | undefined> {
    const where = { tickers: ArrayContains([ticker]), position: LessThanOrEqual(knownAt) };
    const claim = await this.models.db.findOne(DefinitionRow, { where, order: { position: 'DESC' } });
    const latest = claim ? await this.definition(claim.index, knownAt) : undefined;
    return latest?.tickers.includes(ticker) ? latest : undefined;
  }

  /** The index with this id, or with this ticker. */
  async named(name: string, knownAt: number): Promise<DefinitionRow> {
    const row = (await this.definition(name, knownAt)) ?? (await this.owner(name, knownAt));
    if (!row)
      throw new Refusal('not-found', `no index called ${quoted(name)} is defined; \`plumbline indexes\` lists them`);
    return row;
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
    const where = { index, ...standingAt(knownAt), publication: LessThanOrEqual(knownAt) };
    return (await this.models.db.findOne(PublicationRow, { where, order: { publication: 'DESC' } })) ?? undefined;
  }

  /** The publication that holds a day. A day before the base date belongs to the first. */
  publicationFor(index: string, day: Day, knownAt: number): Promise<PublicationRow> {
    const where = { index, to: MoreThanOrEqual(isoDate(day)), ...standingAt(knownAt) };
    return this.models.db.findOneOrFail(PublicationRow, { where, order: { to: 'ASC' } });
  }

  /** The level of one day, and the publication that it stands in. */
  async published(
    ticker: string,
    day: Day,
    knownAt: number,
  ): Promise<{ level: LevelRow; publication: PublicationRow }> {
    const { db } = this.models;
    const known = { ticker, ...standingAt(knownAt) };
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
    const { through, knownAt, isReplay } = window;
    const known = 'from levels where ticker = $1 and position <= $2 and until > $2';
    const rows = await db.query<Pick<LevelRow, 'date' | 'level' | 'position'>[]>(
      `select distinct on (date) date, level, position ${known}
         and date between coalesce((select max(date) ${known} and date < $3), $3) and $4
       order by date, position desc`,
      [ticker, knownAt, isoDate(from), isoDate(through)],
    );
    const points = rows.map(({ date, level, position }) => ({ key: toDay(date), value: Number(level), position }));
    if (isReplay || unpublished.length > 0) return seriesColumns([...points, ...unpublished]);
    const [last] = await db.query<{ date: string | null }[]>(`select max(date) as date ${known}`, [ticker, knownAt]);
    return seriesColumns(points, last?.date ? toDay(last.date) : -Infinity);
  }
}
