/** Tells a waiting person what a long command is doing. */
export type Progress = (message: string) => void;

export const NO_PROGRESS: Progress = () => undefined;

/** Passes a message on, and then drops those that come within `quietMs` of it. */
export function throttled(progress: Progress, quietMs: number): Progress {
  let passedAt = -Infinity;
  return (message) => {
    if (performance.now() - passedAt < quietMs) return;
    passedAt = performance.now();
    progress(message);
  };
}
