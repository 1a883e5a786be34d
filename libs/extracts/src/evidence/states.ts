import { ENGINE_VERSION, type IndexState } from '@plumbline/engine';
import { stateDigest } from '@plumbline/indexes/plain';
import { Refusal } from '@plumbline/refusal';
import { Discrepancy } from '@plumbline/seals';
import type { Period } from '../recalculate/figures';
import type { History, Issue } from '../recalculate/history';
import { EVIDENCE_FILES, parseLines, stateSchema } from './lines';

/** The publications that a period's own follow, outside the period. */
export function issuesBefore({ issues }: History, { from, to }: Period): Issue[] {
  const followed = new Set(issues.filter((each) => each.from <= to && each.to >= from).map(({ follows }) => follows));
  return issues.filter((each) => followed.has(each.position) && each.to < from);
}

/**
 * The states that a period starts from, by the position of their publications. None if one of them cannot be proved: it
 * was published before states were hashed, or by an engine whose last digits differ.
 */
export async function openingsOf(
  history: History,
  period: Period,
  stateAfter: (position: number) => Promise<IndexState | undefined>,
): Promise<Map<number, IndexState>> {
  const openings = new Map<number, IndexState>();
  for (const { position, state: digest, engineVersion } of issuesBefore(history, period)) {
    const state = digest !== undefined && engineVersion === ENGINE_VERSION ? await stateAfter(position) : undefined;
    if (!state || stateDigest(state) !== digest) return new Map();
    openings.set(position, state);
  }
  return openings;
}

export function stateLines(openings: ReadonlyMap<number, IndexState>): string[] {
  return [...openings].map(([position, state]) => `${JSON.stringify({ position, state })}\n`);
}

/** The opening states of an extract, each proved to be the one that its publication hashed. */
export function provenStates(history: History, period: Period, content: Buffer): Map<number, IndexState> {
  const before = issuesBefore(history, period);
  const openings = new Map<number, IndexState>();
  for (const line of parseLines(EVIDENCE_FILES.states, content, stateSchema)) {
    const issue = before.find(({ position }) => position === line.position);
    const state = line.state as unknown as IndexState;
    if (issue?.state !== stateDigest(state))
      throw new Discrepancy(
        `${EVIDENCE_FILES.states} was altered: the period opens with no such state of event ${line.position}`,
      );
    if (issue.engineVersion !== ENGINE_VERSION)
      throw new Refusal(
        'conflict',
        `this release reads states of version ${ENGINE_VERSION}, not ${issue.engineVersion}`,
      );
    openings.set(line.position, state);
  }
  return openings;
}
