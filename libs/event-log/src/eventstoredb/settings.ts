export interface EventStoreDbSettings {
  readonly url: string;
  /** Starts the name of each of our streams, so that one server can hold other things too. */
  readonly prefix?: string;
}
