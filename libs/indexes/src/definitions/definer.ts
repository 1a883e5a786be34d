import { Injectable } from '@nestjs/common';
import { catalogueOf, type DefinitionFile, type MarketData, withRecordsOf } from '@plumbline/books';
import { KnownFacts, NO_FACTS, parentNamesOf, tickersOf } from '@plumbline/engine';
import { EventStore, Locks, type Origin, ReadModels, type UncommittedEvent } from '@plumbline/event-log';
import { FactStore } from '@plumbline/market-data';
import { withRevision } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import { streamOf } from '../events';
import { decideDefinition, type IndexAggregate } from '../index.aggregate';
import type { DefinitionRow } from '../read-model/entities';
import { IndexRepository } from '../read-model/index.repository';

export const DEFINITION_STATUSES = ['defined', 'redefined', 'unchanged'] as const;

export interface DefinitionOutcome {
  readonly index: string;
  readonly version: number;
  readonly status: (typeof DEFINITION_STATUSES)[number];
}

interface Plan {
  readonly index: string;
  readonly stream: IndexAggregate;
  readonly events: readonly UncommittedEvent[];
  readonly outcome: DefinitionOutcome;
}

export interface DefineOptions {
  readonly dryRun?: boolean;
  /** A book's data: its calendars count as known, and `store` runs once the definitions have passed their checks. */
  readonly alongside?: { readonly data: MarketData; store(): Promise<void> };
}

@Injectable()
export class Definer {
  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly locks: Locks,
    private readonly indexes: IndexRepository,
    private readonly facts: FactStore,
  ) {}

  /** Checks every definition before it stores any. Tickers and parents span streams, so this takes one lock for all indexes. */
  define(
    written: readonly DefinitionFile[],
    { dryRun, alongside }: DefineOptions,
    origin: Origin,
  ): Promise<DefinitionOutcome[]> {
    return this.locks.holding('definitions', async () => {
      const knownAt = await this.models.catchUp();
      const existing = await this.indexes.definitions(knownAt);
      const replaced = new Map(existing.map(({ index, definition }) => [index, definition]));
      const files = written.map((file) => ({
        ...file,
        definition: withRevision(file.definition, replaced.get(file.definition.id)),
      }));
      const recorded = { calendars: await this.facts.inForce('calendars', { knownAt }) };
      const records = alongside ? withRecordsOf(alongside.data, recorded) : recorded;
      catalogueOf(
        files,
        new KnownFacts({ ...NO_FACTS, records }),
        existing.map(({ definition }) => definition),
      );

      const plans: Plan[] = [];
      // The aggregate compares a file with the first definition, whose revision may be older than the latest version's.
      for (const file of written) {
        await this.refuseCapture(file, existing);
        plans.push(await this.plan(file, existing, origin));
      }
      await alongside?.store();
      for (const { index, stream, events } of dryRun ? [] : plans) {
        if (events.length > 0) await this.store.append(streamOf(index), stream.streamVersion, events, origin);
      }
      return plans.map(({ outcome }) => outcome);
    });
  }

  private async plan(
    { name, definition }: DefinitionFile,
    existing: readonly DefinitionRow[],
    origin: Origin,
  ): Promise<Plan> {
    const index = definition.id;
    const stream = await this.indexes.stream(index);
    try {
      const events = decideDefinition(stream, definition);
      const version = (stream.defined?.version ?? 0) + events.length;
      const isOurs =
        events.length > 0 || existing.some((row) => row.index === index && row.commandId === origin.cause.id);
      return {
        index,
        stream,
        events,
        outcome: { index, version, status: !isOurs ? 'unchanged' : version === 1 ? 'defined' : 'redefined' },
      };
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(error.kind, error.reason, { file: name }) : error;
    }
  }

  /** A new ticker must not take the place of a recorded series that a published index has as its parent. */
  private async refuseCapture(file: DefinitionFile, existing: readonly DefinitionRow[]): Promise<void> {
    const fresh = tickersOf(file.definition).filter(
      (ticker) => !existing.some(({ tickers }) => tickers.includes(ticker)),
    );
    for (const { index, definition } of existing) {
      const taken = parentNamesOf(definition).find((name) => fresh.includes(name));
      if (taken && (await this.indexes.stream(index)).published) {
        throw file.refusal({
          path: ['id'],
          problem: `would make ${taken} a ticker, but ${index} has published on the recorded series of that name`,
        });
      }
    }
  }
}
