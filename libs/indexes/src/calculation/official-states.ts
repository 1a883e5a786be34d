import { Injectable } from '@nestjs/common';
import { type Day, FIRST_DAY, isoDate, toDay } from '@plumbline/calendar';
import { ENGINE_VERSION, type IndexState, type RunResult, unknownRevisionAmong } from '@plumbline/engine';
import { ReadModels, SerialQueue } from '@plumbline/event-log';
import type { Focus } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import { publishedLevels, type StoredIndexRules } from '../publication/publication-events';
import { type LevelRow, PublicationRow } from '../read-model/entities';
import { IndexRepository } from '../read-model/index.repository';
import { replay, type Replayed, stateAfter, type Stretch, viewOf } from './replay';
import { Runs } from './runs';
import { Snapshots, worthKeeping } from './snapshots';
import { stateDigest } from './state-digest';
import { StoredFacts } from './stored-facts';

/** An index whose published days cannot be repeated. It is stopped, and the others go on. */
export class CannotRecalculate extends Refusal {
  constructor(reason: string) {
    super('conflict', reason);
  }
}

export class RecalculationDiffers extends CannotRecalculate {
  constructor({ index, inputsAt }: PublicationRow, difference: string) {
    super(`${index} does not recalculate from its inputs at position ${inputsAt}: ${difference}.`);
  }
}

/** An index's state as of its publications: recalculated from their pinned inputs, and checked against their levels. */
@Injectable()
export class OfficialStates {
  /** Recalculating a history takes memory, so many indexes that need it at once take turns. */
  private readonly recalculations = new SerialQueue();

  constructor(
    private readonly models: ReadModels,
    private readonly indexes: IndexRepository,
    private readonly runs: Runs,
    private readonly snapshots: Snapshots,
    private readonly facts: StoredFacts,
  ) {}

  /** The state after the publication at a position, or undefined for 0. */
  async after(publication: number): Promise<IndexState | undefined> {
    if (publication === 0) return undefined;
    const snapshot = await this.snapshots.after(publication);
    if (snapshot) return snapshot;
    const chain = await this.sinceLastSnapshot(publication);
    const opening = await this.after(chain[0]?.follows ?? 0);
    return this.recalculations.run(async () => {
      let state = opening;
      for await (const { positions, states } of this.recalculated(chain, opening, worthKeeping(chain, 0))) {
        await this.snapshots.keep(positions, states);
        state = states.at(-1);
      }
      return state;
    });
  }

  /** Recalculates an index's current publications from its base date, and keeps only the snapshots that are worth it. */
  async renew(index: string, knownAt: number): Promise<void> {
    const current = await this.indexes.publicationsFrom(index, FIRST_DAY, knownAt);
    const confirmed: number[] = [];
    try {
      for await (const { positions, states } of this.recalculated(current, undefined, worthKeeping(current))) {
        await this.snapshots.mend(positions, states);
        confirmed.push(...positions);
      }
    } catch (error) {
      if (error instanceof RecalculationDiffers) await this.snapshots.drop(index, knownAt, confirmed);
      throw error;
    }
    await this.snapshots.drop(index, knownAt, confirmed);
  }

  /** Repeats a publication up to one of its days. */
  async through(publication: PublicationRow, day: Day, focus?: Focus): Promise<RunResult> {
    const previous = await this.after(publication.follows);
    const rules = await this.rulesOf(publication);
    const request = { rules, previous, ...viewOf(publication), isReplay: true, keepStatesAt: [], focus };
    const result = await this.runs.run({ ...request, through: () => day });
    await this.checkLevels([publication], day, result);
    return result;
  }

  /** The states after the `kept` publications of a chain, as each stretch of it is recalculated. */
  private async *recalculated(
    chain: readonly PublicationRow[],
    opening: IndexState | undefined,
    kept: ReadonlySet<number>,
  ): AsyncGenerator<{ positions: number[]; states: IndexState[] }> {
    const keptOf = (stretch: readonly PublicationRow[]): PublicationRow[] =>
      stretch.filter(({ publication }) => kept.has(publication));
    const replayed = replay<PublicationRow>(
      chain.map((row) => ({ ...row, position: row.publication })),
      this.facts.source((row) => this.rulesOf(row)),
      {
        opening: () => opening,
        wanted: (stretch) => ({ states: keptOf(stretch).map(({ to }) => toDay(to)) }),
        check: async (each) => {
          await this.checkLevels(each.stretch, each.request.through ?? Infinity, each.result);
          if (!each.isExact) for (const row of keptOf(each.stretch)) checkState(row, each);
        },
      },
    );
    for await (const each of replayed) {
      const rows = keptOf(each.stretch);
      yield {
        positions: rows.map(({ publication }) => publication),
        states: rows.flatMap((row) => stateAfter(row, each) ?? []),
      };
    }
  }

  /** The chain of publications that leads to this one, back to the last that has a snapshot. Oldest first. */
  private async sinceLastSnapshot(publication: number): Promise<PublicationRow[]> {
    const chain = await this.models.db
      .createQueryBuilder(PublicationRow, 'row')
      .where(
        `row.publication in (
          with recursive chain as (
            select publication, follows from publications where publication = :publication
            union all
            select earlier.publication, earlier.follows from chain join publications as earlier on earlier.publication = chain.follows
            where not exists (select from snapshots where publication = chain.follows and engine_version = :engine))
          select publication from chain)`,
        { publication, engine: ENGINE_VERSION },
      )
      .orderBy('row.publication')
      .getMany();
    if (chain.length === 0) throw new RangeError(`There is no publication at position ${publication}`);
    return chain;
  }

  private async rulesOf(publication: PublicationRow): Promise<StoredIndexRules> {
    const rules = await this.indexes.rulesOf(publication);
    const unknownRevision = unknownRevisionAmong(rules);
    if (unknownRevision) throw new CannotRecalculate(unknownRevision);
    return rules;
  }

  private async checkLevels(stretch: Stretch<PublicationRow>, last: Day, result: RunResult): Promise<void> {
    const [first] = stretch;
    if (result.stop) throw new RecalculationDiffers(first, result.stop.reason);
    const published = await this.models.db.query<Pick<LevelRow, 'ticker' | 'date' | 'level'>[]>(
      'select ticker, date, level from levels where publication = any($1) and date <= $2 order by date, ticker',
      [stretch.map(({ publication }) => publication), isoDate(last)],
    );
    const recalculated = new Map(
      publishedLevels(result.days).map(({ ticker, date, level }) => [`${ticker} for ${date}`, level]),
    );
    for (const { ticker, date, level } of published) {
      const now = recalculated.get(`${ticker} for ${date}`) ?? 'no level';
      if (now !== level)
        throw new RecalculationDiffers(first, `${ticker} for ${date} was published as ${level}, and gives ${now}`);
    }
    if (recalculated.size !== published.length)
      throw new RecalculationDiffers(first, `a level from ${first.from} on was never published`);
  }
}

/** A shared run can give the published levels from another state, and later days must not start from that one. */
function checkState(row: PublicationRow, replayed: Replayed<PublicationRow>): void {
  const state = stateAfter(row, replayed);
  if (row.state && row.engineVersion === ENGINE_VERSION && state && stateDigest(state) !== row.state)
    throw new RecalculationDiffers(row, `its state on ${row.to} is not the one that was published`);
}
