/** One reason why a live day cannot be published yet. */
export interface PublicationHold {
  readonly kind: 'input' | 'move' | 'event' | 'stale' | 'level' | 'break' | 'revision' | 'rebalance' | 'delay';
  /** Names the hold with its figures, so that a confirmation of one value does not clear another. Logs store it. */
  readonly key: string;
  /** Completes "It waits for …", with who must act. */
  readonly sentence: string;
  /** The series, security or ticker that it is about. */
  readonly series?: string;
  /** The figure in question, in each form that a person may know it by. Absent for an input that is missing. */
  readonly values?: readonly number[];
  /** Where the inputs behind that figure became known. */
  readonly positions?: readonly number[];
}

const OPERATOR_KINDS: readonly PublicationHold['kind'][] = [
  'input',
  'move',
  'event',
  'stale',
  'level',
  'break',
  'revision',
];

/** A rebalance or a delay is the committee's. */
export function isConfirmable({ kind }: PublicationHold): boolean {
  return OPERATOR_KINDS.includes(kind);
}

/** A key is the hold's kind, and then its figures. */
export function figuresOfHold({ kind, key }: PublicationHold): string {
  return key.replace(`${kind}: `, '');
}

/** Without the noise that binary arithmetic leaves in an adjusted price. */
export function figureOf(value: number): number {
  return Number(value.toPrecision(12));
}
