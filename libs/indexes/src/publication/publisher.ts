import { Injectable, Logger } from '@nestjs/common';
import { type Day, isoDate, LAST_DAY, monthEnd } from '@plumbline/calendar';
import { type Point, type RunResult, versionOn } from '@plumbline/engine';
import {
  EventStore,
  isOutage,
  Locks,
  type Origin,
  ReadModels,
  SerialQueue,
  VersionConflict,
} from '@plumbline/event-log';
import { type JobContext, Jobs, JobType } from '@plumbline/jobs';
import type { Definition } from '@plumbline/methodologies';
import { messageOf, Refusal } from '@plumbline/refusal';
import { OfficialStates } from '../calculation/official-states';
import { Runs } from '../calculation/runs';
import { Snapshots } from '../calculation/snapshots';
import { streamOf } from '../events';
import { decidePublication, evolve, type IndexAggregate } from '../index.aggregate';
import { PublicationRow } from '../read-model/entities';
import { IndexRepository } from '../read-model/index.repository';
import { ApprovalsService } from './approvals.service';
import { batchesOf, type StoredIndexRules } from './publication-events';
import type { PublicationReadiness } from './publication-readiness';
import { ReadinessService } from './readiness.service';
import {
  changedSince,
  digestOfDays,
  MOST_LEVELS_SHOWN,
  NOTHING_UNSIGNED,
  type Unsigned,
  withDays,
} from './unsigned-levels';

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

export interface PublicationResult {
  readonly outcome: PublicationOutcome;
  /** What its dependents need to know of it. */
  readonly state: PublicationReadiness['state'];
  /** Of a dry run. */
  readonly unsigned?: Unsigned;
}

export interface PublicationOrder {
  /** None depends on another, except in a dry run, where parents come first. */
  readonly indexes: readonly string[];
  readonly to?: Day;
  readonly dryRun?: boolean;
  /** The position that a dry run reads at, so that all its levels are those of one moment. */
  readonly knownAt?: number;
  /** What the operator saw: by index, the digests of the only days that may be signed. */
  readonly seen?: { readonly position: number; readonly digests: readonly (readonly [string, readonly string[]])[] };
  readonly origin: Origin;
  /** Those of their parents that this command has dealt with. */
  readonly parents: readonly PublicationResult[];
}

export const PublishJob = new JobType<PublicationOrder, PublicationResult[]>('publish', 2);

export function stopped(index: string, reason: string): PublicationResult {
  return { outcome: { index, status: 'stopped', days: 0, reason }, state: 'stopped' };
}

/** One job, as it goes over its indexes. */
interface PublicationJob extends PublicationOrder, JobContext {
  readonly states: Map<string, PublicationReadiness['state']>;
  readonly unpublished: Map<string, Point[]>;
  readonly unsigned: Map<string, Unsigned>;
  /** Backlogs take turns, and go in slices, which bounds the memory that their facts need. */
  readonly backlogs: SerialQueue;
}

const MONTHS_PER_SLICE = 24;

@Injectable()
export class Publisher {
  private readonly logger = new Logger(Publisher.name);

  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly locks: Locks,
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly snapshots: Snapshots,
    private readonly runs: Runs,
    private readonly readiness: ReadinessService,
    private readonly approvals: ApprovalsService,
    jobs: Jobs,
  ) {
    jobs.handle(PublishJob, { run: (order, context) => this.publishAll(order, context) });
  }

  private async publishAll(order: PublicationOrder, context: JobContext): Promise<PublicationResult[]> {
    const states = new Map(order.parents.map(({ outcome, state }) => [outcome.index, state]));
    const job: PublicationJob = {
      ...order,
      ...context,
      states,
      unpublished: new Map(),
      unsigned: new Map(),
      backlogs: new SerialQueue(),
    };
    // Side by side, they ask the same things at the same time, and so share each query.
    if (!order.dryRun) return Promise.all(order.indexes.map((index) => this.publish(index, job)));
    const results: PublicationResult[] = [];
    for (const index of order.indexes) results.push(await this.publish(index, job));
    return results;
  }

  /** Publishes every day of one index that is due. */
  private publish(index: string, job: PublicationJob): Promise<PublicationResult> {
    return this.locks.holding(streamOf(index), async () => {
      const head = await this.models.catchUp();
      const knownAt = job.knownAt ?? head;
      // Days that an earlier try of this command published, before its process died, are part of its answer.
      const spans: Span[] = await this.indexes.publishedBy(job.origin.cause.id, index);
      const readiness = await this.publishDue(index, knownAt, job, spans).catch((error: unknown) =>
        this.stopFor(index, error, job),
      );
      job.states.set(index, readiness.state);
      return {
        outcome: outcomeOf(index, spans, readiness, job),
        state: readiness.state,
        unsigned: job.unsigned.get(index),
      };
    });
  }

  /** A fault of one index stops it alone. One of the platform fails the job. */
  private stopFor(index: string, error: unknown, { signal }: PublicationJob): PublicationReadiness {
    if (signal.aborted || isOutage(error) || error instanceof VersionConflict) throw error;
    if (error instanceof Refusal && error.kind === 'unavailable') throw error;
    if (error instanceof Refusal) return { state: 'stopped', reason: error.message };
    this.logger.error({ err: error, msg: `publishing ${index} failed` });
    return { state: 'stopped', reason: `its calculation failed: ${messageOf(error)}` };
  }

  private async publishDue(
    index: string,
    knownAt: number,
    job: PublicationJob,
    spans: Span[],
  ): Promise<PublicationReadiness> {
    const { to = LAST_DAY, dryRun, unpublished } = job;
    const [rules, before] = await Promise.all([this.indexes.rules(index, knownAt), this.indexes.stream(index)]);
    const approvals = await this.approvals.of(rules, knownAt);
    let stream = before;
    const follows = dryRun
      ? (await this.indexes.lastPublication(index, knownAt))?.publication
      : stream.published?.position;
    let previous = await this.states.after(follows ?? 0);
    const slice = async (months: number): Promise<RunResult> => {
      job.signal.throwIfAborted();
      const through = (first: Day): Day => Math.min(to, monthEnd(first, months - 1));
      const run = await this.runs.run({
        rules,
        previous,
        knownAt,
        through,
        approvals,
        unpublished,
        withAttributions: dryRun,
      });
      const [first, last] = [run.days[0], run.days.at(-1)];
      if (first && last) {
        job.progress(`${dryRun ? 'Calculating' : 'Publishing'} ${index} to ${isoDate(last.day)}`);
        requireSeenDays(index, run, job);
        if (dryRun) remember(index, run, job);
        else stream = await this.append(rules, stream, run, knownAt, job.origin);
        spans.push({ from: isoDate(first.day), to: isoDate(last.day), days: run.days.length });
        previous = run.states.at(-1);
      }
      return run;
    };
    const backlog = (): Promise<RunResult> => job.backlogs.run(() => slice(MONTHS_PER_SLICE));
    let run = await (previous ? slice(1) : backlog());
    while (run.next <= to && run.isNextDue && !run.stop && run.holds.length === 0) run = await backlog();
    if (run.next > to) return { state: 'up-to-date', next: run.next, reason: 'a later date' };
    const stateOf = async (parent: Definition): Promise<PublicationReadiness['state']> =>
      job.states.get(parent.id) ?? (await this.readiness.of(parent, knownAt)).state;
    return this.readiness.afterRun(versionOn(rules, run.next).definition, run, stateOf, knownAt);
  }

  private async append(
    rules: StoredIndexRules,
    before: IndexAggregate,
    run: RunResult,
    inputsAt: number,
    origin: Origin,
  ): Promise<IndexAggregate> {
    let stream = before;
    const positions: number[] = [];
    for (const { days, state } of batchesOf(run)) {
      const events = decidePublication(stream, rules, days, inputsAt, state);
      const position = await this.store.appendLarge(
        streamOf(rules.definition.id),
        stream.streamVersion,
        events,
        origin,
      );
      stream = events.map((event) => ({ ...event, position })).reduce(evolve, stream);
      positions.push(position);
    }
    await this.snapshots.advance(rules.definition.id, before.published?.to, positions, run.states);
    return stream;
  }
}

type Span = Pick<PublicationRow, 'from' | 'to' | 'days'>;

/** The dispatcher has compared them already. This is for a change that came between its look and the index's lock. */
function requireSeenDays(index: string, { days }: RunResult, { seen }: PublicationJob): void {
  if (seen && !new Map(seen.digests).get(index)?.includes(digestOfDays(days)))
    throw changedSince(seen.position, `the levels of ${index} differ`);
}

function remember(index: string, { days }: RunResult, { indexes, unpublished, unsigned }: PublicationJob): void {
  const most = Math.floor(MOST_LEVELS_SHOWN / indexes.length);
  unsigned.set(index, withDays(unsigned.get(index) ?? NOTHING_UNSIGNED, index, days, most));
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
  { state, reason }: PublicationReadiness,
  { dryRun }: PublicationJob,
): PublicationOutcome {
  const days = spans.reduce((sum, span) => sum + span.days, 0);
  const done = { index, days, from: spans[0]?.from, to: spans.at(-1)?.to };
  if (state === 'waiting' || state === 'stopped') return { ...done, status: state, reason };
  return { ...done, status: days === 0 ? 'up-to-date' : dryRun ? 'would-publish' : 'published' };
}
