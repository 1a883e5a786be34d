import { Injectable } from '@nestjs/common';
import { type Day, FIRST_DAY, isoDate, toDay } from '@plumbline/calendar';
import { ENGINE_VERSION, type IndexState, type RunResult, unknownRevisionAmong } from '@plumbline/engine';
import { ReadModels, SerialQueue } from '@plumbline/event-log';
import type { Focus } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import { In, LessThanOrEqual } from 'typeorm';
import { publishedLevels } from '../publication/publication-events';
import { LevelRow, PublicationRow } from '../read-model/entities';
import { IndexRepository } from '../read-model/index.repository';
import { Runs } from './runs';
import { Snapshots } from './snapshots';

/** Publications that follow one another and were made from the same facts, so that one run repeats them all. */
type Stretch = readonly [PublicationRow, ...PublicationRow[]];

const LONGEST_STRETCH = 24;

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
  ) {}

  /** The state after the publication at a position, or undefined for 0. */
  async after(publication: number): Promise<IndexState | undefined> {
    if (publication === 0) return undefined;
    const snapshot = await this.snapshots.after(publication);
    if (snapshot) return snapshot;
    const stretches = inStretches(await this.sinceLastSnapshot(publication));
    let state = await this.after(stretches[0]?.[0].follows ?? 0);
    for (const stretch of stretches) {
      const { states } = await this.recalculations.run(() => this.replay(stretch, state));
      await this.snapshots.keep(positionsOf(stretch), states);
      state = states.at(-1);
    }
    return state;
  }

  /** Recalculates an index's current publications from its base date, and keeps only the snapshots of those. */
  async renew(index: string, knownAt: number): Promise<void> {
    const current = await this.indexes.publicationsFrom(index, FIRST_DAY, knownAt);
    const confirmed: number[] = [];
    let unchecked: readonly [number[], readonly IndexState[]] = [[], []];
    const confirm = async (): Promise<void> => {
      const [publications, states] = unchecked;
      await this.snapshots.mend(publications, states);
      confirmed.push(...publications);
    };
    try {
      for (const stretch of inStretches(current)) {
        // PostgreSQL checks one stretch while the next is calculated.
        const [{ states }] = await Promise.all([this.replay(stretch, unchecked[1].at(-1)), confirm()]);
        unchecked = [positionsOf(stretch), states];
      }
      await confirm();
    } catch (error) {
      if (error instanceof RecalculationDiffers) await this.snapshots.drop(index, knownAt, confirmed);
      throw error;
    }
    await this.snapshots.drop(index, knownAt, confirmed);
  }

  /** Repeats a publication up to one of its days. */
  async through(publication: PublicationRow, day: Day, focus?: Focus): Promise<RunResult> {
    const previous = await this.after(publication.follows);
    return this.replay([{ ...publication, to: isoDate(day) }], previous, focus);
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

  private async replay(stretch: Stretch, previous: IndexState | undefined, focus?: Focus): Promise<RunResult> {
    const [first] = stretch;
    const rules = await this.indexes.rulesOf(first);
    const unknownRevision = unknownRevisionAmong(rules);
    if (unknownRevision) throw new CannotRecalculate(unknownRevision);
    const ends = stretch.map(({ to }) => toDay(to));
    const last = Math.max(...ends);
    const request = {
      rules,
      previous,
      knownAt: first.inputsAt,
      without: first.without,
      isReplay: true,
      keepStatesAt: ends,
      focus,
    };
    const result = await this.runs.run({ ...request, through: () => last });
    if (result.stop) throw new RecalculationDiffers(first, result.stop.reason);

    const published = await this.models.db.findBy(LevelRow, {
      publication: In(positionsOf(stretch)),
      date: LessThanOrEqual(isoDate(last)),
    });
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
    return result;
  }
}

function positionsOf(stretch: Stretch): number[] {
  return stretch.map(({ publication }) => publication);
}

function inStretches(publications: readonly PublicationRow[]): Stretch[] {
  const stretches: [PublicationRow, ...PublicationRow[]][] = [];
  for (const publication of publications) {
    const open = stretches.at(-1);
    if (open && pinsOf(open[0]) === pinsOf(publication) && open.length < LONGEST_STRETCH) open.push(publication);
    else stretches.push([publication]);
  }
  return stretches;
}

function pinsOf({ inputsAt, decisions, without }: PublicationRow): string {
  return [inputsAt, decisions, ...without].join();
}
