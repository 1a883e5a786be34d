import { type Day, FRIDAY, isoDate, nthWeekday, toDay, yearOf } from '@plumbline/calendar';
import NDXNQER from '../../../docs/examples/NDXNQER.json';
import NXQR40EUR from '../../../docs/examples/NXQR40EUR.json';
import { type BookFiles, simulatedDefinition, type Simulation } from './book-files';
import { Random } from './random';
import { volatilityBook } from './volatility-book';

const CONTRACTS_TRADED = 3;
/** Each contract costs this much more than the one before, as the interest until its expiry is in its price. */
const CONTANGO = 1.005;
const POINTS_PER_LEVEL = 40;

/**
 * The volatility book, in which the component of Risk Control 40 is no recorded series, but an index of futures
 * contracts. A euro version stands on top, with the exchange rate as the market quotes it: dollars for one euro.
 */
export function futuresChainBook(simulation: Simulation): BookFiles {
  const book = volatilityBook(simulation);
  const isComponent = (row: string): boolean => row.includes(`,${NDXNQER.id},`);
  const observations = book.get('observations.csv') ?? [];
  const closes = observations.filter(isComponent).map((row) => row.split(','));
  const [firstDate = simulation.baseDate, , baseValue] = closes[0] ?? [];
  const contracts = quarterlyContracts(yearOf(toDay(firstDate)), yearOf(toDay(simulation.lastDate)) + 1);
  const tradedOn = (date: string): Contract[] =>
    contracts.filter(({ expiry }) => expiry >= toDay(date)).slice(0, CONTRACTS_TRADED);

  const prices = closes.flatMap(([date = '', , level]) =>
    tradedOn(date).map(({ id, scale }) => `${date},${id},${(Math.round(4 * scale * Number(level)) / 4).toFixed(2)}`),
  );
  const random = new Random(simulation.seed + 1);
  let euro = 1.08;
  const rates = closes.map(([date]) => `${date ?? ''},EURUSD,${(euro *= 1 + 0.004 * random.normal()).toFixed(4)}`);
  const disruptions = book.get('disruptions.csv') ?? [];
  const halts = disruptions
    .filter(isComponent)
    .flatMap((row) => tradedOn(row.slice(0, 10)).map(({ id }) => row.replace(NDXNQER.id, id)));
  return new Map([
    ...book,
    ['observations.csv', [...observations.filter((row) => !isComponent(row)), ...prices, ...rates]],
    ['disruptions.csv', [...disruptions, ...halts]],
    ['futures.csv', ['id,root,expiry', ...contracts.map(({ id, expiry }) => `${id},NQ,${isoDate(expiry)}`)]],
    simulatedDefinition(NDXNQER, { baseDate: firstDate, baseValue: Number(baseValue) }),
    simulatedDefinition(NXQR40EUR, { baseDate: simulation.baseDate }),
  ]);
}

interface Contract {
  readonly id: string;
  readonly expiry: Day;
  /** Its price over the component's level. */
  readonly scale: number;
}

/** They expire on the third Friday of March, June, September and December. */
function quarterlyContracts(firstYear: number, lastYear: number): Contract[] {
  return Array.from({ length: 4 * (lastYear - firstYear + 1) }, (_, at) => {
    const expiry = nthWeekday(3, FRIDAY, firstYear + Math.floor(at / 4), 3 * (at % 4) + 3);
    return { id: `NQ-${isoDate(expiry).slice(0, 7)}`, expiry, scale: POINTS_PER_LEVEL * CONTANGO ** at };
  });
}
