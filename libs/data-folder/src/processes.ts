import { existsSync, readFileSync } from 'node:fs';
import { codeOf } from '@plumbline/refusal';

export const HAS_PROC: boolean = existsSync('/proc/self/stat');

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

/** Names a live process in a way that a later one with the same id does not share. Undefined if it has ended. */
export function processIdentity(pid: number): string | undefined {
  if (!HAS_PROC) return answersSignals(pid) ? String(pid) : undefined;
  const stat = readIfPresent(`/proc/${pid}/stat`);
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  const [state, startTime] = [fields?.[0], fields?.[19]];
  if (startTime === undefined || state === 'Z') return undefined;
  return `${pid} ${startTime} ${readIfPresent('/proc/sys/kernel/random/boot_id')?.trim() ?? ''}`;
}

export function argumentsOf(pid: number): string[] {
  return readIfPresent(`/proc/${pid}/cmdline`)?.split('\0') ?? [];
}

export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ESRCH') return undefined;
    throw error;
  }
}

function answersSignals(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
