export const EXIT = { done: 0, refused: 1, usage: 2 } as const;

/** Off a terminal, progress is a line now and then, and quick work shows none. */
const LOGGED_PROGRESS_MS = 2000;
const CLEAR_LINE = '\r\x1b[K';

let lastProgressAt: number | undefined;

/** Text from files and people must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

/** A message for the person, on standard error. */
export function say(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

/** Says why, and makes the exit status 1 while the command goes on. */
export function complain(message: string): void {
  say(message);
  process.exitCode = EXIT.refused;
}

export function showProgress(message: string): void {
  const { stderr } = process;
  lastProgressAt ??= Date.now();
  if (stderr.isTTY) stderr.write(`${CLEAR_LINE}${printable(message).slice(0, Math.max(stderr.columns - 2, 20))}…`);
  else if (Date.now() - lastProgressAt >= LOGGED_PROGRESS_MS) {
    stderr.write(`${printable(message)}…\n`);
    lastProgressAt = Date.now();
  }
}

export function clearProgress(): void {
  if (process.stderr.isTTY && lastProgressAt !== undefined) process.stderr.write(CLEAR_LINE);
  lastProgressAt = undefined;
}
