import type { Progress } from '@plumbline/event-log';

export interface JobContext {
  readonly progress: Progress;
  /** The process is stopping. A job that heeds it should throw, and is then run again elsewhere. */
  readonly signal: AbortSignal;
}

export interface JobHandler<Input, Answer> {
  /** It may be run twice, even at once, so it must find and keep what an earlier run did. */
  run(input: Input, context: JobContext): Promise<Answer>;
  /** Whether this process has the secrets that the job needs. By default, it has. */
  isAble?(): boolean | Promise<boolean>;
}

/** A kind of work that any worker can do. Its input is JSON, and its answer is plain data. */
export class JobType<Input = unknown, Answer = unknown> {
  declare readonly handler?: JobHandler<Input, Answer>;

  constructor(
    readonly name: string,
    /** How many one worker runs at once. Each kind has its own, so a slow one starves no other. */
    readonly slots: number,
  ) {}
}
