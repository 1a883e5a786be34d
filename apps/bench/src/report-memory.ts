// Preloaded into a measured process, to tell its peak resident memory as it ends.
import { readFileSync, writeSync } from 'node:fs';

process.on('exit', () => {
  // getrusage would count the memory of the parent that this process was forked from.
  const peak =
    process.platform === 'linux' ? /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1] : undefined;
  writeSync(3, peak ?? String(process.resourceUsage().maxRSS));
});
