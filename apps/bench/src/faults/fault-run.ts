import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isoDate } from '@plumbline/calendar';
import type { IndexView } from '@plumbline/indexes';
import type { Verification } from '@plumbline/seals';
import { Random } from '@plumbline/simulator';
import { Deployment, type Service } from '../deployment';
import { Caller } from './caller';
import { checkLog } from './check-log';
import { Workload } from './workload';

const VICTIMS = ['api', 'worker', 'postgres'] as const;
const WORK = ['imports', 'votes', 'publications', 'rebuilds'] as const;

export interface FaultReport {
  readonly kills: Record<(typeof VICTIMS)[number], number>;
  /** How many of the kills fell while such a request was under way. */
  readonly during: Record<(typeof WORK)[number], number>;
  readonly acknowledged: Record<(typeof WORK)[number], number>;
  readonly verified: readonly string[];
}

/**
 * Two APIs and two workers do an administrator's work while they and PostgreSQL are killed. It throws if any promise is
 * broken. The seed fixes the victims and the pauses; what each kill interrupts is up to the machine.
 */
export function faultRun(seed: number, kills: number): Promise<FaultReport> {
  return Deployment.run(async (deployment) => {
    const pair = (role: 'api' | 'worker'): Promise<Service[]> =>
      Promise.all([deployment.add(role), deployment.add(role)]);
    const [api, worker] = await Promise.all([pair('api'), pair('worker')]);
    const owner = new Caller(api, new Random(seed + 1), { name: 'owner', token: deployment.ownerToken });
    const workload = new Workload(owner, new Random(seed + 2));
    await workload.begin();

    const killer = new Killer(deployment, { api, worker }, owner, new Random(seed));
    const ended = new AbortController();
    const keep = async (step: () => Promise<unknown>, restMs: number): Promise<void> => {
      for (; !ended.signal.aborted; await sleep(restMs)) await step();
    };
    const strands = [
      killer.kill(kills, ended.signal),
      keep(() => workload.importDays(), 600),
      keep(() => workload.watchImport(), 100),
      keep(() => workload.publish(), 200),
      keep(() => workload.govern(), 100),
      keep(() => workload.rebuild(), 1500),
    ].map((strand) => strand.finally(() => ended.abort()));
    await Promise.allSettled(strands);
    const [crash] = deployment.services.flatMap(({ name, crashes }) =>
      crashes.map((said) => `${name} ended unasked: ${said}`),
    );
    if (crash) throw new Error(crash);
    await Promise.all(strands);

    const verified = await checkAtRest(deployment, owner, workload);
    const { imports, votes, publications, rebuilds } = workload.acknowledged;
    const acknowledged = { imports: imports.size, votes: votes.size, publications: publications.size, rebuilds };
    return { kills: killer.kills, during: killer.during, acknowledged, verified };
  });
}

async function checkAtRest({ postgres }: Deployment, owner: Caller, workload: Workload): Promise<readonly string[]> {
  await workload.publish();
  for (const { id, lastDate, waitsFor } of (await owner.must<{ items: IndexView[] }>('indexes')).answer.items) {
    if (lastDate !== isoDate(workload.lastDay))
      throw new Error(`${id} got no further than ${lastDate ?? ''}: ${waitsFor}`);
  }
  const { acknowledged } = workload;
  await checkLog(postgres.url, acknowledged);
  const { failure, passed } = (await owner.must<Verification>('verifications', { checkpoint: acknowledged.checkpoint }))
    .answer;
  if (failure) throw new Error(`verify failed: ${failure}`);
  return passed;
}

class Killer {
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
      await sleep(random.between(100, 1200));
      await this.awaitWork(WORK[done % WORK.length] ?? 'imports', random.between(0, 60));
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
    return [...this.owner.inFlight].some(({ path }) => path.split('?')[0]?.endsWith(work));
  }

  private async awaitWork(work: string, intoItMs: number): Promise<void> {
    for (const deadline = Date.now() + 3000; !this.isUnderWay(work) && Date.now() < deadline;) await sleep(5);
    await sleep(intoItMs);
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
