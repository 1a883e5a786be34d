import { FAMILIES } from './operations/families';
import { simulate } from './operations/simulation';

// The families take the seeds in turn. PLUMBLINE_SEEDS asks for others: how many, or a range such as 41-60.
const bounds = (process.env.PLUMBLINE_SEEDS ?? '10').split('-').map(Number);
const [first, last] = bounds.length === 1 ? [1, ...bounds] : bounds;
const names = Object.keys(FAMILIES);
const seeds = Array.from({ length: last - first + 1 }, (_, at) => first + at);

it.each(seeds.map((seed) => [seed, names[(seed - 1) % names.length]] as const))(
  'comes back from the slips of seed %i to the levels of a clean %s book',
  (seed, name) => simulate(FAMILIES[name], seed),
);
