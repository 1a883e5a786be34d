import { EventType } from '@plumbline/event-log/plain';
import { counted } from '@plumbline/refusal';

/** A day on which the two levels differ by more than the tolerance. */
export interface Break {
  readonly date: string;
  readonly ticker: string;
  readonly ours: string;
  readonly theirs: string;
  /** Ours less theirs, in basis points of theirs. */
  readonly differenceBp: string;
}

/** `latest-day`: no later day has been compared, so it may be either of the others. */
export const EPISODE_KINDS = ['one-day', 'lasting', 'latest-day'] as const;

/** Breaks that follow each other with much the same difference. */
export interface Episode {
  readonly kind: (typeof EPISODE_KINDS)[number];
  readonly from: string;
  readonly to: string;
  readonly days: number;
  /** On its first day. */
  readonly differenceBp: string;
  /** What happened to our index on its first day. */
  readonly causes: readonly string[];
}

export const SIDES = ['ours', 'theirs'] as const;

export interface WeightBreak {
  readonly id: string;
  readonly ours?: string;
  readonly theirs?: string;
  /** Ours less theirs, in basis points of the index. */
  readonly differenceBp?: string;
  readonly missingFrom?: (typeof SIDES)[number];
}

export interface WeightComparison {
  readonly date: string;
  readonly file: string;
  readonly sha256: string;
  readonly toleranceBp: string;
  readonly breaks: readonly WeightBreak[];
}

/** The lengths of a reconciliation's lists, which an event keeps only the start of. */
export interface ReconciliationCounts {
  readonly compared: number;
  readonly breaks: number;
  readonly episodes: number;
  readonly onlyOurs: number;
  readonly onlyTheirs: number;
  readonly weightBreaks: number;
}

export interface Reconciliation {
  readonly index: string;
  readonly ticker: string;
  readonly file: string;
  readonly sha256: string;
  /** The position at which our levels were read. */
  readonly knownAt: number;
  /** Absent if only rounding was allowed for. */
  readonly toleranceBp?: string;
  /** The first and last days that both sides have. */
  readonly from: string;
  readonly to: string;
  readonly counts: ReconciliationCounts;
  readonly breaks: readonly Break[];
  readonly episodes: readonly Episode[];
  readonly onlyOurs: readonly string[];
  readonly onlyTheirs: readonly string[];
  readonly weights?: WeightComparison;
}

export const LevelsReconciled = new EventType<Reconciliation>({
  name: 'LevelsReconciled',
  stream: 'registers-ID',
  meaning: "A ticker's published levels, and perhaps its weights, were compared with an outside file's.",
  describe: ({ index, ticker, file, from, to, counts }) => ({
    index,
    sentence: `Reconciled ${ticker} with ${file}, from ${from} to ${to}: ${counted(counts.breaks + counts.weightBreaks, 'break')}.`,
  }),
});
