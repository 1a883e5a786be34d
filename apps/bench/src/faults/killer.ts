import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '@plumbline/simulator';
import type { Deployment, Service } from '../deployment';
import type { Caller } from './caller';

const VICTIMS = ['api', 'worker', 'postgres'] as const;
const WORK = ['imports', 'votes', 'publications', 'rebuilds'] as const;
const MERCY_MS = 45_000;
/** Longer than a caller's patience, so that a request with no answer is reported first. */
const WORK_DEADLINE_MS = 240_000;

/** Kills each kind of process in turn, and aims each kill at a kind of work. */
export class Killer {
  readonly kills = { api: 0, worker: 0, postgres: 0 };
  readonly during = { imports: 0, votes: 0, publications: 0, rebuilds: 0 };

  constructor(
    private readonly deployment: Deployment,
    private readonly services: Readonly<Record<'api' | 'worker', readonly Service[]>>,
    private readonly owner: Caller,
    private readonly random: Random,
  ) {}

  /** Now and then the next falls before the last victim is back. */
  async kill(count: number, signal: AbortSignal): Promise<void> {
    const { random } = this;
    let recovering: Promise<unknown> = Promise.resolve();
    for (let done = 0; done < count && !signal.aborted; done++) {
      const victim = VICTIMS[done % VICTIMS.length] ?? 'api';
      // A rebuild starts over each time, so on a long log it would never end between two kills.
      while ([...this.owner.pending].some(({ since }) => Date.now() - since > MERCY_MS)) await sleep(100);
      await sleep(random.between(100, 1200));
      await this.awaitWork(WORK[done % WORK.length] ?? 'imports', random.between(0, 60), signal);
      this.kills[victim]++;
      for (const work of WORK) if (this.isUnderWay(work)) this.during[work]++;
      const comingBack =
        victim === 'postgres' ? this.killPostgres(random.chance(0.5)) : restart(this.services[victim][random.below(2)]);
      const overlaps = random.chance(0.3);
      await recovering;
      recovering = comingBack;
      if (!overlaps) await recovering;
    }
    await recovering;
  }

  private isUnderWay(work: string): boolean {
    return [...this.owner.pending].some(({ path, isSent }) => isSent && path.split('?')[0]?.endsWith(work));
  }

  /** Returns while such a request is under way. If one ends too soon, it aims earlier into the next. */
  private async awaitWork(work: string, intoItMs: number, signal: AbortSignal): Promise<void> {
    const deadline = performance.now() + WORK_DEADLINE_MS;
    for (let waitMs = intoItMs; !signal.aborted;) {
      if (performance.now() > deadline) throw new Error(`no ${work} were sent in ${WORK_DEADLINE_MS / 1000} seconds`);
      if (this.isUnderWay(work)) {
        await sleep(waitMs);
        if (this.isUnderWay(work)) return;
        waitMs /= 2;
      } else await sleep(5);
    }
  }

  /** The server's first process alone, or all of them at once. */
  private async killPostgres(isWhole: boolean): Promise<void> {
    const { pid } = this.deployment.postgres;
    const children = isWhole ? (readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? []) : [];
    for (const each of [pid, ...children.map(Number)]) {
      try {
        process.kill(each, 'SIGKILL');
      } catch {
        // It has ended by itself.
      }
    }
    while (this.deployment.postgres.pid === pid) await sleep(50);
  }
}

async function restart(service: Service | undefined): Promise<void> {
  await service?.stop('SIGKILL');
  await service?.start();
}
