/** Which facts a read sees: those known at a position, less any imports that an index has not taken in. */
export interface View {
  readonly knownAt: number;
  readonly without?: readonly number[];
}

export function isSeenBy({ knownAt, without }: View, position: number): boolean {
  return position <= knownAt && !without?.includes(position);
}
