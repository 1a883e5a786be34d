import { FAMILIES } from './operations/families';
import { simulate } from './operations/simulation';

// The families take the seeds in turn. PLUMBLINE_SEEDS asks for a longer run.
const SEEDS = Number(process.env.PLUMBLINE_SEEDS ?? 3);
const names = Object.keys(FAMILIES);

it.each(Array.from({ length: SEEDS }, (_, at) => [at + 1, names[at % names.length]] as const))(
  'comes back from the slips of seed %i to the levels of a clean %s book',
  (seed, name) => simulate(FAMILIES[name], seed),
);
