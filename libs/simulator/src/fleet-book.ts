import { isoDate, toDay } from '@plumbline/calendar';
import AVERAGE from '../../../docs/examples/AVERAGE.json';
import IIQQQ15 from '../../../docs/examples/IIQQQ15.json';
import NXQR40 from '../../../docs/examples/NXQR40.json';
import SPFEVCID from '../../../docs/examples/SPFEVCID.json';
import { type BookFiles, builtInCalendar, openDays, simulatedDefinition, type Simulation } from './book-files';
import { Random } from './random';

const STOCKS = 2000;
const CONSTITUENTS = 500;
const DAYS_OF_WARM_UP = 80;
const DAYS_BETWEEN_DIVIDENDS = 63;

/**
 * A large administrator's indexes, on one market. Of each ten, one holds 500 stocks, six control the risk of one stock,
 * two target its volatility, and one is a decrement of the first.
 */
export function fleetBook({ seed, baseDate, lastDate, indexes }: Simulation & { readonly indexes: number }): BookFiles {
  const random = new Random(seed);
  const calendar = builtInCalendar('XNYS');
  const stocks = Array.from({ length: STOCKS }, (_, at) => ({ id: `S${at}`, price: random.between(20, 300) }));
  const prices = ['date,series,value'];
  const events = ['date,id,type,amount'];
  for (const [at, day] of openDays(calendar, calendar.previous(toDay(baseDate), DAYS_OF_WARM_UP), lastDate).entries()) {
    const [date, market] = [isoDate(day), 0.007 * random.normal()];
    prices.push(`${date},DFF,4.00`, `${date},BOFAUCTR,${(100 + at / 100).toFixed(2)}`);
    for (const [number, stock] of stocks.entries()) {
      if (at > 0 && (at + number) % DAYS_BETWEEN_DIVIDENDS === 0) events.push(`${date},${stock.id},dividend,0.10`);
      stock.price *= 1 + market + 0.012 * random.normal();
      prices.push(`${date},${stock.id},${stock.price.toFixed(2)}`);
    }
  }

  const idOf = (number: number): string => `F${String(number).padStart(4, '0')}`;
  const definitionOf = (number: number): [string, string[]] => {
    const like = (example: { readonly parameters: object }, changes: object): [string, string[]] =>
      simulatedDefinition(
        { ...example, id: idOf(number), name: `Fleet ${number}` },
        { baseDate, calendar: 'XNYS', ...changes },
      );
    const reading = (example: { readonly parameters: object }, input: object): [string, string[]] =>
      like(example, { parameters: { ...example.parameters, ...input } });
    const [kind, stock] = [number % 10, `S${number % STOCKS}`];
    if (kind === 9) return reading(SPFEVCID, { parent: idOf(number - 9) });
    if (kind > 6) return reading(IIQQQ15, { underlying: stock });
    if (kind > 0) return reading(NXQR40, { component: stock });
    const drawn = stocks.map(({ id }) => ({ id, lot: random.next() })).sort((a, b) => a.lot - b.lot);
    const members = drawn.slice(0, CONSTITUENTS).map(({ id }) => id);
    return reading(AVERAGE, { members });
  };
  return new Map([
    ['fleet-prices.csv', prices],
    ['fleet-events.csv', events],
    ...Array.from({ length: indexes }, (_, number) => definitionOf(number)),
  ]);
}
