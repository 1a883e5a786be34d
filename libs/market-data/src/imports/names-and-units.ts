import { Injectable } from '@nestjs/common';
import {
  checkSimilarNames,
  checkStatedUnits,
  looseName,
  type MarketData,
  namesIn,
  SERIES_KINDS,
  subjectsWithUnits,
  withRecordsOf,
} from '@plumbline/books';
import { ReadModels } from '@plumbline/event-log';
import { FactStore } from '../facts/fact-store';
import { SeriesStore } from '../facts/series-store';
import { DefinedIndexes, type ImportChecks } from './price-checks';

const SECURITY_KINDS = ['equities', 'bonds', 'futures'] as const;

const UNKNOWN_NAMES = `
  select name from unnest($1::text[]) as name
  where not exists (select from series_blocks where kind = any($2) and series = name offset 0)
    and not exists (select from records where kind = any($3) and subject = name offset 0)`;

/** It steps through the index from each name to the next, so a long history costs no more than a short one. */
const namesOf = (table: string, column: string): string => `
  with recursive names (name) as (
    select min(${column}) from ${table} where kind = $1
    union all
    select (select min(${column}) from ${table} where kind = $1 and ${column} > name) from names where name is not null
  )
  select name from names where name is not null`;

/** Checks the names and the units that an import's files state against those on record. */
@Injectable()
export class NamesAndUnits {
  constructor(
    private readonly models: ReadModels,
    private readonly series: SeriesStore,
    private readonly facts: FactStore,
    private readonly indexes: DefinedIndexes,
  ) {}

  async checkNames(data: MarketData, knownAt: number): Promise<void> {
    const names = [...namesIn(data).keys()];
    const unknown = new Set(await this.names(UNKNOWN_NAMES, [names, SERIES_KINDS, SECURITY_KINDS]));
    if (unknown.size === 0) return;
    const loose = new Set([...unknown].map(looseName));
    const similar = async (query: string, kind: string): Promise<string[]> =>
      (await this.names(query, [kind])).filter((name) => loose.has(looseName(name)));

    // A name whose rows have all been cancelled was itself a mistake.
    const recorded = names.filter((name) => !unknown.has(name));
    for (const kind of SERIES_KINDS) {
      const lastKeys = await this.series.lastKeys(
        kind,
        await similar(namesOf('series_blocks', 'series'), kind),
        knownAt,
      );
      for (const [name, key] of lastKeys) if (key > -Infinity) recorded.push(name);
    }
    for (const kind of SECURITY_KINDS) {
      const rows = await this.facts.inForce(kind, { knownAt }, await similar(namesOf('records', 'subject'), kind));
      for (const { fields } of rows) recorded.push(fields.id ?? '');
    }
    checkSimilarNames(data, recorded);
  }

  async checkUnits(data: MarketData, { definitions = [] }: ImportChecks, knownAt: number): Promise<void> {
    const ids = subjectsWithUnits(data);
    if (ids.length === 0) return;
    const records = withRecordsOf(data, {
      equities: await this.facts.inForce('equities', { knownAt }, ids),
      bonds: await this.facts.inForce('bonds', { knownAt }, ids),
    });
    const indexUnits = [...definitions, ...(await this.indexes.at(knownAt))].map(({ currency }) => currency);
    checkStatedUnits(data, records, indexUnits);
  }

  private async names(query: string, values: unknown[]): Promise<string[]> {
    return (await this.models.db.query<{ name: string }[]>(query, values)).map(({ name }) => name);
  }
}
