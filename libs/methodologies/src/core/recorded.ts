/** Anything that came from the log says where. */
export interface Recorded {
  readonly position: number;
}
