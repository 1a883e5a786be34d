export type RefusalKind =
  | 'invalid'
  | 'too-large'
  | 'too-many-requests'
  | 'not-found'
  | 'conflict'
  | 'unauthenticated'
  | 'forbidden'
  | 'unavailable';

/** A place in a file. `column` is a table's column name, or a character offset in JSON. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: string | number;
}

/** An error that is meant for the user: its message names the cause and is shown as it stands. */
export class Refusal extends Error {
  constructor(
    readonly kind: RefusalKind,
    readonly reason: string,
    readonly place?: Place,
  ) {
    super(place ? `${describePlace(place)}: ${reason}` : reason);
    this.name = 'Refusal';
  }
}

export function describePlace({ file, line, column }: Place): string {
  const parts = [file];
  if (line !== undefined) parts.push(`line ${line}`);
  if (column !== undefined) parts.push(`column ${column}`);
  return parts.join(', ');
}

export function messageOf(error: unknown): string {
  return hasKey(error, 'message') ? String(error.message) : String(error);
}

/** The `code` of a system or PostgreSQL error. */
export function codeOf(error: unknown): string | undefined {
  return hasKey(error, 'code') && typeof error.code === 'string' ? error.code : undefined;
}

function hasKey<Key extends string>(value: unknown, key: Key): value is Record<Key, unknown> {
  return typeof value === 'object' && value !== null && key in value;
}

export function invalid(reason: string): Refusal {
  return new Refusal('invalid', reason);
}
