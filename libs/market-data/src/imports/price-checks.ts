import { Injectable } from '@nestjs/common';
import {
  BadRows,
  type CheckedSeries,
  describeWarning,
  type MarketData,
  PriceCheck,
  type PriceCheckOptions,
  type PriceWarning,
  unusualAmong,
  withRecordsOf,
} from '@plumbline/books';
import { NO_FACTS } from '@plumbline/engine';
import type { Definition } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import { FactStore } from '../facts/fact-store';

/** Definitions are the indexes module's, which lies above this one, so it provides this port. */
export abstract class DefinedIndexes {
  abstract at(knownAt: number): Promise<Definition[]>;
}

export interface ImportChecks extends PriceCheckOptions {
  /** Those that come with the files, in a book. */
  readonly definitions?: readonly Definition[];
}

/** It bounds the memory that a long history of many series needs. */
const SERIES_DAYS_PER_LOOK_UP = 500_000;
const MOST_WARNINGS = 100;

/** Checks an import's prices and corporate events against each other, and against those on record. */
@Injectable()
export class PriceChecks {
  constructor(
    private readonly facts: FactStore,
    private readonly indexes: DefinedIndexes,
  ) {}

  async warningsOf(data: MarketData, options: ImportChecks, knownAt: number): Promise<PriceWarning[]> {
    const recorded = { ...NO_FACTS.records };
    for (const kind of ['corporate-events', 'equities', 'bonds'] as const)
      recorded[kind] = await this.facts.allInForce(kind, { knownAt });
    const sheet = { ...NO_FACTS, records: withRecordsOf(data, recorded) };
    const check = new PriceCheck(data, sheet, options, recorded);
    for (const { names, from, through } of lookUpsOf(check.series)) {
      const needs = { series: names, ticks: [], from };
      const { series } = await this.facts.complete(NO_FACTS, needs, { through, knownAt, isReplay: true });
      for (const name of names) check.check(name, series.get(name));
    }
    const found = check.conclude();
    if (found.length === 0) return [];

    const definitions = [...(options.definitions ?? []), ...(await this.indexes.at(knownAt))];
    const warnings = unusualAmong(found, definitions, sheet, 'warn');
    if (options.strict) refuseMoves(warnings);
    return warnings;
  }
}

/** Gives each file's report the warnings about that file. */
export function withWarnings<Report>(
  reports: readonly Report[],
  all: readonly PriceWarning[],
  data: MarketData,
): Report[] {
  return reports.map((report, at) => {
    const own = all.filter(({ origin }) => data.fileIndexOf(origin) === at);
    const warnings = own.slice(0, MOST_WARNINGS).map(describeWarning);
    return own.length > 0 ? { ...report, warnings, warningCount: own.length } : report;
  });
}

function refuseMoves(warnings: readonly PriceWarning[]): void {
  const badRows = new BadRows();
  for (const { message, place } of warnings.filter(({ kind }) => kind === 'move'))
    badRows.add(new Refusal('invalid', `${message}, which --strict refuses`, place));
  badRows.refuseAny();
}

interface LookUp extends Omit<CheckedSeries, 'name'> {
  readonly names: string[];
}

function* lookUpsOf(series: readonly CheckedSeries[]): Generator<LookUp> {
  let [names, from, through]: [string[], number, number] = [[], Infinity, -Infinity];
  for (const each of series) {
    names.push(each.name);
    [from, through] = [Math.min(from, each.from), Math.max(through, each.through)];
    if (names.length * (through - from) < SERIES_DAYS_PER_LOOK_UP) continue;
    yield { names, from, through };
    [names, from, through] = [[], Infinity, -Infinity];
  }
  if (names.length > 0) yield { names, from, through };
}
