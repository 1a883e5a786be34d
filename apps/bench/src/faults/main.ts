import { parseArgs } from 'node:util';
import { faultRun } from './fault-run';

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: { kills: { type: 'string', default: '200' }, seed: { type: 'string', default: '1' } },
  });
  if (!/^\d+$/.test(values.kills + values.seed)) throw new Error('--kills and --seed take whole numbers');
  console.log(JSON.stringify(await faultRun(Number(values.seed), Number(values.kills)), null, 2));
}

void main();
