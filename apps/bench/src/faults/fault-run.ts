import { setTimeout as sleep } from 'node:timers/promises';
import { isoDate } from '@plumbline/calendar';
import type { IndexView } from '@plumbline/indexes';
import type { Verification } from '@plumbline/seals';
import { Random } from '@plumbline/simulator';
import { Deployment, type Service } from '../deployment';
import { Caller } from './caller';
import { checkLog } from './check-log';
import { Killer } from './killer';
import { Workload } from './workload';

export interface FaultReport {
  readonly kills: Killer['kills'];
  /** How many of the kills fell while such a request was under way. */
  readonly during: Killer['during'];
  readonly acknowledged: Killer['during'];
  readonly verified: readonly string[];
}

/**
 * Two APIs and two workers do an administrator's work while they and PostgreSQL are killed. It throws if any promise is
 * broken. The seed fixes the victims and the pauses, and each kill waits for the kind of request that it is aimed at.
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
      while (!ended.signal.aborted) await step().then(() => sleep(restMs));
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
