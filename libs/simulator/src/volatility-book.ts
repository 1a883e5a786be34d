import { type Day, instantAt, isoDate, isoInstant, toDay } from '@plumbline/calendar';
import IIQQQ15 from '../../../docs/examples/IIQQQ15.json';
import NXQR40 from '../../../docs/examples/NXQR40.json';
import NXQR404 from '../../../docs/examples/NXQR404.json';
import SPFEVCI from '../../../docs/examples/SPFEVCI.json';
import SPFEVCID from '../../../docs/examples/SPFEVCID.json';
import { type BookFiles, builtInCalendar, openDays, simulatedDefinition, type Simulation } from './book-files';
import { Random } from './random';

const DAYS_OF_WARM_UP = 80;
/** Counted back from the last day, so that a newcomer finds them among the latest levels. */
const DISRUPTED_DAY = 12;
const DAY_WITHOUT_TICKS = 8;

/** The five volatility indexes on a market whose volatility clusters, with one trading halt and one day without ticks. */
export function volatilityBook({ seed, baseDate, lastDate }: Simulation): BookFiles {
  const random = new Random(seed);
  const calendar = builtInCalendar('XNYS');
  const days = openDays(builtInCalendar('XCME'), calendar.previous(toDay(baseDate), DAYS_OF_WARM_UP), lastDate);
  const observations = ['date,series,value'];
  const ticks = ['time,series,value'];
  const disruptions = ['date,series,kind,reason'];
  const market = { broad: 5000, technology: 200, futures: 400, funding: 100, rate: 2, stress: 0 };

  for (const [at, day] of days.entries()) {
    const years = (day - (days[at - 1] ?? day)) / 360;
    market.stress = 0.97 * market.stress + 0.1 * random.normal();
    const shock = (0.15 * Math.exp(market.stress) * random.normal()) / Math.sqrt(252);
    const technologyReturn = 0.0005 + 1.15 * shock + 0.004 * random.normal();
    market.broad *= 1.0004 + shock;
    market.technology *= 1 + technologyReturn;
    market.futures *= 1 + technologyReturn - (market.rate / 100) * years;
    market.funding *= 1 + (market.rate / 100) * years;
    if (random.chance(0.02)) market.rate = Math.min(Math.max(market.rate + random.pick([-0.25, 0.25]), -0.25), 6);

    const date = isoDate(day);
    const daysToGo = days.length - 1 - at;
    if (daysToGo === DISRUPTED_DAY) disruptions.push(`${date},NDXNQER,trading,Simulated trading halt`);
    else observations.push(`${date},NDXNQER,${market.futures.toFixed(4)}`);
    observations.push(
      `${date},QQQ,${market.technology.toFixed(2)}`,
      `${date},SPTR,${market.broad.toFixed(2)}`,
      `${date},BOFAUCTR,${market.funding.toFixed(6)}`,
      `${date},DFF,${market.rate.toFixed(2)}`,
    );
    const hour = calendar.session(day) === 'early_close' ? 12 : 15;
    if (daysToGo !== DAY_WITHOUT_TICKS) ticks.push(...ticksAround(day, hour, market.broad, random));
  }
  return new Map([
    ['observations.csv', observations],
    ['ticks.csv', ticks],
    ['disruptions.csv', disruptions],
    ...[IIQQQ15, NXQR40, NXQR404, SPFEVCI, SPFEVCID].map((example) => simulatedDefinition(example, { baseDate })),
  ]);
}

/** One tick a minute, from just before the observation window to just after it. */
function ticksAround(day: Day, hour: number, close: number, random: Random): string[] {
  let price = close * (1 + 0.002 * random.normal());
  return [24, 25, 26, 27, 28, 29, 30].map((minute) => {
    price *= 1 + 0.0003 * random.normal();
    return `${isoInstant(instantAt(day, hour * 3600 + minute * 60, 'America/New_York'))},SPTR,${price.toFixed(2)}`;
  });
}
