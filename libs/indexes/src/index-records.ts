import { Injectable } from '@nestjs/common';
import { type Day, isoDate, toDay } from '@plumbline/calendar';
import { type Point, seriesColumns } from '@plumbline/engine';
import { ReadModels } from '@plumbline/event-log';
import type { FactWindow } from '@plumbline/market-data';
import type { SeriesColumns } from '@plumbline/methodologies';
import { quoted, Refusal } from '@plumbline/refusal';
import { ArrayContains, Between, LessThanOrEqual, MoreThanOrEqual } from 'typeorm';
import { DefinitionRow, IndexStreamRow, LevelRow, PublicationRow } from './entities';
import { type IndexStream, NEW_STREAM } from './index-stream';

const LONGEST_PUBLICATION_IN_DAYS = 31;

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
    const where = { index, position: LessThanOrEqual(knownAt) };
    return (await this.models.db.findOne(PublicationRow, { where, order: { streamVersion: 'DESC' } })) ?? undefined;
  }

  publication(index: string, streamVersion: number): Promise<PublicationRow> {
    return this.models.db.findOneByOrFail(PublicationRow, { index, streamVersion });
  }

  /** The level of one day, and the publication that it stands in. */
  async published(
    ticker: string,
    day: Day,
    knownAt: number,
  ): Promise<{ level: LevelRow; publication: PublicationRow }> {
    const { db } = this.models;
    const known = { ticker, position: LessThanOrEqual(knownAt) };
    const date = isoDate(day);
    const level = await db.findOne(LevelRow, { where: { ...known, date }, order: { position: 'DESC' } });
    if (level) {
      const to = Between(date, isoDate(day + LONGEST_PUBLICATION_IN_DAYS));
      return {
        level,
        publication: await db.findOneByOrFail(PublicationRow, { index: level.index, to, position: level.position }),
      };
    }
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
    const known = 'from levels where ticker = $1 and position <= $2';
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

/** The index with this id, or with this ticker. */
export function indexNamed(name: string, rows: readonly DefinitionRow[]): DefinitionRow {
  const row = rows.find(({ index, tickers }) => index === name || tickers.includes(name));
  if (!row)
    throw new Refusal('not-found', `no index called ${quoted(name)} is defined; \`plumbline indexes\` lists them`);
  return row;
}
