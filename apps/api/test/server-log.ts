import { Logger } from '@nestjs/common';
import { messageOf } from '@plumbline/refusal';

// What the platforms of one spec file log as errors. A test fails if it leaves one that it has not accounted for.

const errors: string[] = [];
const tolerated: RegExp[] = [];

afterEach(() => {
  const unexpected = takeLoggedErrors().filter((error) => !tolerated.some((pattern) => pattern.test(error)));
  if (unexpected.length > 0) throw new Error(`The platform logged errors:\n${unexpected.join('\n')}`);
});

/** Nest has one logger for the whole process, and each platform that starts replaces it. */
export function captureLog(): void {
  Logger.overrideLogger({
    log: () => undefined,
    warn: () => undefined,
    error: (entry: string | { msg: string; err: unknown }) =>
      errors.push(typeof entry === 'string' ? entry : `${entry.msg}: ${messageOf(entry.err)}`),
  });
}

/** The errors logged since the last call, for the test to assert. */
export function takeLoggedErrors(): string[] {
  return errors.splice(0);
}

/** For a fault that a worker's background loop may or may not meet before the test ends. It holds for the whole file. */
export function tolerateLoggedErrors(pattern: RegExp): void {
  tolerated.push(pattern);
}
