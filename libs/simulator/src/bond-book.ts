import { addMonths, type Day, dayOf, isoDate, monthEnd, toDay, yearOf } from '@plumbline/calendar';
import BSCB from '../../../docs/examples/BSCB.json';
import { type BookFiles, builtInCalendar, openDays, simulatedDefinition, type Simulation } from './book-files';
import { Random } from './random';

const LAST_YEAR = 2029;

interface Bond {
  readonly id: string;
  readonly coupon: number;
  readonly spread: number;
  readonly maturity: Day;
  /** It has prices from `issued`, and before `repaid`. */
  readonly issued: Day;
  readonly repaid: Day;
  readonly defaulted: Day;
}

/** Dollar corporate bonds on one moving yield, with calls, sinks, steps, downgrades, new issues and defaults. */
export function bondBook(simulation: Simulation & { readonly bonds: number }): BookFiles {
  const { baseDate, lastDate } = simulation;
  const random = new Random(simulation.seed);
  const first = monthEnd(toDay(baseDate), -1) + 1;
  const firstYear = yearOf(toDay(baseDate)) + 1;
  const issues = new BondIssues(random, first, toDay(lastDate), Math.max(Math.ceil(simulation.bonds / 5), 60));
  const bonds = Array.from({ length: simulation.bonds }, (_, at) =>
    issues.issue(at, firstYear + (at % (LAST_YEAR - firstYear + 1))),
  );

  const prices = ['date,series,value'];
  let rate = 4.5;
  for (const day of openDays(builtInCalendar('SIFMA'), first, lastDate)) {
    const date = isoDate(day);
    rate = Math.max(rate + 0.035 * random.normal(), 0.5);
    prices.push(`${date},BILL-13W,${(rate - 0.3).toFixed(2)}`);
    for (const bond of bonds) {
      if (day >= bond.issued && day < bond.repaid)
        prices.push(`${date},${bond.id},${cleanPrice(bond, day, rate).toFixed(3)}`);
    }
  }
  const maturities = BSCB.parameters.maturities.filter(({ year }) => year >= firstYear);
  return new Map([
    ['bond-prices.csv', prices],
    ['bonds.csv', issues.rows],
    ['schedules.csv', issues.schedules],
    ['bond-events.csv', issues.events],
    simulatedDefinition(BSCB, { baseDate, parameters: { ...BSCB.parameters, maturities } }),
  ]);
}

/** An annuity is near enough to a bond's price for a simulation. */
function cleanPrice({ coupon, spread, maturity, defaulted }: Bond, day: Day, rate: number): number {
  if (day >= defaulted) return 40;
  const annualYield = rate + spread;
  return (
    100 + ((coupon - annualYield) * (1 - Math.exp((-annualYield * (maturity - day)) / 36_525)) * 100) / annualYield
  );
}

class BondIssues {
  readonly rows = [
    'date,id,issuer,country,currency,coupon,frequency,day_count,accrual_start,maturity,face,sp,moodys,fitch,features',
  ];
  readonly schedules = ['id,date,type,value'];
  readonly events = ['date,id,type,ratio,price,announced'];

  constructor(
    private readonly random: Random,
    private readonly first: Day,
    private readonly last: Day,
    private readonly issuers: number,
  ) {}

  issue(number: number, year: number): Bond {
    const { random, first, last } = this;
    const id = `US${String(number + 1).padStart(4, '0')}`;
    const maturity = dayOf(year, 1 + random.below(12), 15);
    const someDay = (): Day => first + 20 + random.below(Math.min(last, maturity) - first - 20);
    const story = random.pick([
      'plain',
      'plain',
      'plain',
      'plain',
      'par call',
      'par call',
      'callable',
      'sink',
      'step',
      'new',
      'trouble',
    ]);
    const issued = story === 'new' ? someDay() : first;
    const accrualStart = story === 'new' ? issued : addMonths(maturity, -120);
    const coupon = 2 + random.below(40) / 8;
    const issuer = `Issuer ${1 + random.below(this.issuers)}`;
    const terms = [
      id,
      issuer,
      random.pick(['US', 'US', 'US', 'CA', 'GB']),
      'USD',
      coupon,
      2,
      '30/360',
      isoDate(accrualStart),
      isoDate(maturity),
    ];
    const face = random.pick([450, 600, 750, 1000, 1500, 2500]) * 1e6;
    const row = (day: Day, ratings: string, features: string): void =>
      void this.rows.push([isoDate(day), ...terms, face, ratings, features].join());
    const plan = (monthsEarly: number, type: string, value: number): void =>
      void this.schedules.push(`${id},${isoDate(addMonths(maturity, -monthsEarly))},${type},${value}`);
    row(issued, random.pick(['A,A2,A', 'BBB+,Baa1,BBB+', 'BB+,Baa3,']), random.chance(0.04) ? 'rule-144a' : '');

    const bond = {
      id,
      coupon,
      spread: random.between(0.3, 1.5),
      maturity,
      issued,
      repaid: maturity,
      defaulted: Infinity,
    };
    if (story === 'par call') plan(3, 'call', 100);
    if (story === 'step') plan(24, 'coupon', coupon + 0.5);
    if (story === 'sink') plan(12, 'sink', 25);
    if (story === 'callable') {
      plan(24, 'call', 101);
      plan(12, 'call', 100);
      const call = addMonths(maturity, -12);
      if (coupon < 6 || call <= first) return bond;
      this.events.push(`${isoDate(call)},${id},redemption,,100,${isoDate(call - 30)}`);
      return { ...bond, repaid: call };
    }
    if (story !== 'trouble' || random.chance(0.5)) return bond;
    const downgraded = someDay();
    row(downgraded, 'BB,Ba2,BB', '');
    if (random.chance(0.7) || downgraded + 20 >= maturity) return bond;
    this.events.push(`${isoDate(downgraded + 20)},${id},default,,,`);
    return { ...bond, repaid: Infinity, defaulted: downgraded + 20 };
  }
}
