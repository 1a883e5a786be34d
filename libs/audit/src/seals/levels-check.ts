import { Injectable } from '@nestjs/common';
import { toDay } from '@plumbline/calendar';
import { ENGINE_VERSION, type IndexState } from '@plumbline/engine';
import { EventStore } from '@plumbline/event-log';
import { checkPublished, History, type Issue, rulesOf } from '@plumbline/extracts';
import { LevelsRestated, Snapshots, stateDigest, StoredFacts, streamOf } from '@plumbline/indexes';
import { lastOf, replay, type Replayed } from '@plumbline/indexes/plain';
import type { JobContext } from '@plumbline/jobs';
import { Discrepancy } from '@plumbline/seals';

export interface CheckedLevels {
  readonly levels: number;
  /** The publications whose levels recalculate, but not the hash of their state. */
  readonly otherStates: readonly Issue[];
}

/** Recalculates all that an index has published. Its facts come from the tables, which must be checked too. */
@Injectable()
export class LevelsCheck {
  constructor(
    private readonly store: EventStore,
    private readonly facts: StoredFacts,
    private readonly snapshots: Snapshots,
  ) {}

  async of(index: string, knownAt: number, { progress, signal }: JobContext): Promise<CheckedLevels> {
    const history = await this.historyOf(index, knownAt);
    const otherStates: Issue[] = [];
    let snapshots = new Map<number, string>();
    const replayed = replay(
      history.issues,
      this.facts.source<Issue>((issue) => rulesOf(history, issue)),
      {
        opening: () => undefined,
        wanted: async (stretch) => {
          snapshots = await this.snapshots.texts(stretch.map(({ position }) => position));
          const compared = stretch.filter((issue) => digestIn(issue) ?? snapshots.has(issue.position));
          return { digests: compared.map(({ to }) => toDay(to)) };
        },
        check: (each) => {
          checkPublished(each);
          checkSnapshots(each, snapshots);
          const others = each.stretch.filter(
            (issue) => digestIn(issue) && digestIn(issue) !== digestAfter(issue, each),
          );
          if (others.length > 0 && !each.isExact) throw new Discrepancy('a shared run gives another state');
          otherStates.push(...others);
        },
      },
    );
    for await (const { stretch } of replayed) {
      signal.throwIfAborted();
      progress(`Recalculated ${index} to ${lastOf(stretch).to}`);
    }
    return { levels: history.issues.reduce((count, { levels }) => count + levels.length, 0), otherStates };
  }

  private async historyOf(index: string, knownAt: number): Promise<History> {
    const events = await this.store.wholeStream(streamOf(index), knownAt);
    const streams = new Map([[streamOf(index), events]]);
    for (const { data } of LevelsRestated.among(events))
      streams.set(data.staged.stream, await this.store.wholeStream(data.staged.stream, knownAt));
    return new History(index, streams);
  }
}

/** A state of another version has another shape. */
function digestIn({ state, engineVersion }: Issue): string | undefined {
  return engineVersion === ENGINE_VERSION ? state : undefined;
}

function digestAfter({ to }: Issue, { result }: Replayed<Issue>): string | undefined {
  return result.digests?.get(toDay(to));
}

function checkSnapshots(replayed: Replayed<Issue>, snapshots: ReadonlyMap<number, string>): void {
  for (const issue of replayed.stretch) {
    const kept = snapshots.get(issue.position);
    if (kept !== undefined && stateDigest(JSON.parse(kept) as IndexState) !== digestAfter(issue, replayed)) {
      throw new Discrepancy(
        `the snapshot of ${issue.index} for ${issue.to} is not what its inputs give; \`plumbline rebuild\` mends that`,
      );
    }
  }
}
