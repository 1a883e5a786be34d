import { Injectable } from '@nestjs/common';
import { type Day, isoDate, LAST_DAY, monthEnd } from '@plumbline/calendar';
import { type Point, type RunResult, versionOn } from '@plumbline/engine';
import { EventStore, Locks, type Origin, type Progress, ReadModels } from '@plumbline/event-log';
import type { Definition } from '@plumbline/methodologies';
import { Clearances } from './clearances';
import { PublicationRow } from './entities';
import { streamOf } from './events';
import { IndexRecords } from './index-records';
import { decidePublication, evolve, type IndexStream } from './index-stream';
import { OfficialStates, RecalculationDiffers } from './official-states';
import { type Outlook, Outlooks } from './outlook';
import { batchesOf, type IndexMandate } from './publication-events';
import { Runs } from './runs';

export const PUBLICATION_STATUSES = ['published', 'would-publish', 'up-to-date', 'waiting', 'stopped'] as const;

export interface PublicationOutcome {
  readonly index: string;
  /** An index that waits or stops may have published days before it did. */
  readonly status: (typeof PUBLICATION_STATUSES)[number];
  readonly days: number;
  readonly from?: string;
  readonly to?: string;
  readonly reason?: string;
}

/** One `publish` command, as it goes from index to index. */
export class Round {
  readonly outlooks = new Map<string, Outlook>();
  readonly unpublished = new Map<string, Point[]>();

  constructor(
    readonly options: { readonly to?: Day; readonly dryRun?: boolean },
    readonly origin: Origin,
    readonly progress: Progress,
  ) {}
}

/** A long backlog is taken in slices, which bounds the memory that its facts need. */
const MONTHS_PER_SLICE = 24;

@Injectable()
export class Publisher {
  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly locks: Locks,
    private readonly records: IndexRecords,
    private readonly states: OfficialStates,
    private readonly runs: Runs,
    private readonly outlooks: Outlooks,
    private readonly clearances: Clearances,
  ) {}

  /** Publishes every day of one index that is due. */
  publish(index: string, round: Round): Promise<PublicationOutcome> {
    return this.locks.holding(streamOf(index), async () => {
      const knownAt = await this.models.catchUp();
      // Days that an earlier try of this command published, before its process died, are part of its answer.
      const earlier = await this.models.db.find(PublicationRow, {
        where: { index, commandId: round.origin.cause.id },
        order: { publication: 'ASC' },
      });
      const spans: Span[] = [...earlier];
      const outlook = await this.publishDue(index, knownAt, round, spans).catch((error: unknown) => {
        if (error instanceof RecalculationDiffers) return { state: 'stopped', reason: error.message } as const;
        throw error;
      });
      round.outlooks.set(index, outlook);
      return outcomeOf(index, spans, outlook, round);
    });
  }

  private async publishDue(index: string, knownAt: number, round: Round, spans: Span[]): Promise<Outlook> {
    const { to = LAST_DAY, dryRun } = round.options;
    const mandate = await this.records.mandate(index, knownAt);
    const clearance = await this.clearances.of(mandate, knownAt);
    const through = (first: Day): Day => Math.min(to, monthEnd(first, MONTHS_PER_SLICE - 1));
    let stream = await this.records.stream(index);
    let previous = await this.states.after(stream.published?.position ?? 0);

    for (;;) {
      const run = await this.runs.run({
        mandate,
        previous,
        knownAt,
        through,
        clearance,
        unpublished: round.unpublished,
      });
      const [first, last] = [run.days[0], run.days.at(-1)];
      if (first && last) {
        round.progress(`${dryRun ? 'Calculating' : 'Publishing'} ${index} to ${isoDate(last.day)}`);
        if (dryRun) remember(run, round.unpublished);
        else stream = await this.append(mandate, stream, run, knownAt, round.origin);
        spans.push({ from: isoDate(first.day), to: isoDate(last.day), days: run.days.length });
        previous = run.states.at(-1);
      }
      if (run.next > to) return { state: 'up-to-date', next: run.next, reason: 'a later date' };
      if (run.stop || run.waits.length > 0 || !run.isNextDue) {
        const outlookOf = async (parent: Definition): Promise<Outlook> =>
          round.outlooks.get(parent.id) ?? this.outlooks.of(parent, knownAt);
        return this.outlooks.afterRun(versionOn(mandate, run.next).definition, run, outlookOf, knownAt);
      }
    }
  }

  private async append(
    mandate: IndexMandate,
    before: IndexStream,
    run: RunResult,
    inputsAt: number,
    origin: Origin,
  ): Promise<IndexStream> {
    let stream = before;
    const positions: number[] = [];
    for (const { days } of batchesOf(run)) {
      const events = decidePublication(stream, mandate, days, inputsAt);
      const position = await this.store.appendLarge(
        streamOf(mandate.definition.id),
        stream.streamVersion,
        events,
        origin,
      );
      stream = events.map((event) => ({ ...event, position })).reduce(evolve, stream);
      positions.push(position);
    }
    await this.states.keep(positions, run.states);
    return stream;
  }
}

type Span = Pick<PublicationRow, 'from' | 'to' | 'days'>;

function remember({ days }: RunResult, unpublished: Map<string, Point[]>): void {
  for (const { day, levels } of days) {
    for (const { ticker, level } of levels) {
      const points = unpublished.get(ticker) ?? [];
      points.push({ key: day, value: Number(level), position: 0 });
      unpublished.set(ticker, points);
    }
  }
}

function outcomeOf(
  index: string,
  spans: readonly Span[],
  { state, reason }: Outlook,
  { options }: Round,
): PublicationOutcome {
  const days = spans.reduce((sum, span) => sum + span.days, 0);
  const done = { index, days, from: spans[0]?.from, to: spans.at(-1)?.to };
  if (state === 'waiting' || state === 'stopped') return { ...done, status: state, reason };
  return { ...done, status: days === 0 ? 'up-to-date' : options.dryRun ? 'would-publish' : 'published' };
}
