import { type Day, isoDate, monthEnd, toDay } from '@plumbline/calendar';
import IIBBLP from '../../../docs/examples/IIBBLP.json';
import { type BookFiles, builtInCalendar, openDays, simulatedDefinition, type Simulation } from './book-files';
import { Random } from './random';

const SECTORS = ['Banks', 'Energy', 'Health care', 'Industrials', 'Media', 'Mining', 'Retail', 'Utilities'] as const;
const DAYS_BETWEEN_DIVIDENDS = 126;
const RARE_EVENTS_PER_STOCK_AND_DAY = 1 / 2500;

interface Stock {
  readonly id: string;
  readonly number: number;
  /** Its reference row, between the id and the membership. */
  readonly row: string;
  readonly volatility: number;
  readonly dividendPhase: number;
  price: number;
}

/** UK stocks in pence, a few in dollars, with dividends and every other kind of corporate event. */
export function equityBook(simulation: Simulation & { readonly stocks: number }): BookFiles {
  const { baseDate, lastDate, stocks } = simulation;
  const first = monthEnd(toDay(baseDate), -IIBBLP.parameters.lookbackMonths - 1) - 7;
  const market = new EquityMarket(new Random(simulation.seed), first, stocks);
  openDays(builtInCalendar('XLON'), first, lastDate).forEach((day, at) => market.trade(day, at));
  return new Map([
    ['equity-prices.csv', market.prices],
    ['equities.csv', market.equities],
    ['equity-events.csv', market.events],
    // A simulated consultation cannot wait thirty days.
    simulatedDefinition(IIBBLP, { baseDate, governance: { consultationDays: 0 } }),
  ]);
}

class EquityMarket {
  readonly prices = ['date,series,value'];
  readonly equities = ['date,id,company,sector,country,size,currency,shares,float,member'];
  readonly events = ['date,id,type,amount,ratio,price,other'];
  private readonly listed = new Set<Stock>();
  private count = 0;
  private dollar = 0.78;

  constructor(
    private readonly random: Random,
    first: Day,
    stocks: number,
  ) {
    while (this.count < stocks)
      this.list(isoDate(first), random.between(200, 3000), this.count % 20 === 19 ? 'USD' : 'GBX');
  }

  trade(day: Day, dayNumber: number): void {
    const { random } = this;
    const date = isoDate(day);
    const marketReturn = 0.0003 + 0.007 * random.normal();
    this.dollar *= 1 + 0.004 * random.normal();
    this.prices.push(`${date},USDGBP,${this.dollar.toFixed(5)}`);
    const newestBefore = this.count;
    for (const stock of this.listed) {
      if (dayNumber > 0 && stock.number <= newestBefore && random.chance(RARE_EVENTS_PER_STOCK_AND_DAY))
        this.surprise(date, stock);
      else if (dayNumber % DAYS_BETWEEN_DIVIDENDS === stock.dividendPhase) this.pay(date, stock, 'dividend', 0.015);
      stock.price = Math.max(stock.price * (1 + marketReturn + stock.volatility * random.normal()), 5);
      if (this.listed.has(stock)) this.prices.push(`${date},${stock.id},${stock.price.toFixed(2)}`);
    }
  }

  private list(date: string, price: number, currency: string): Stock {
    const { random } = this;
    const id = `UK${String(++this.count).padStart(3, '0')}`;
    const shares = Math.round(Math.exp(random.between(19, 21.5)) / (currency === 'USD' ? 100 : 1));
    const row = [
      `Company ${id}`,
      random.pick(SECTORS),
      'GB',
      random.pick(['large', 'mid']),
      currency,
      shares,
      random.pick([0.6, 0.9, 1]),
    ].join();
    const stock = {
      id,
      number: this.count,
      row,
      price,
      volatility: random.between(0.006, 0.022),
      dividendPhase: 1 + random.below(DAYS_BETWEEN_DIVIDENDS - 1),
    };
    this.equities.push(`${date},${id},${row},true`);
    this.listed.add(stock);
    return stock;
  }

  private pay(date: string, stock: Stock, type: string, part: number): void {
    this.events.push(`${date},${stock.id},${type},${(stock.price * part).toFixed(2)},,,`);
    stock.price *= 1 - part;
  }

  private surprise(date: string, stock: Stock): void {
    const { id, price } = stock;
    const kind = this.random.pick([
      'split',
      'split',
      'rights',
      'rights',
      'special',
      'special',
      'spin-off',
      'acquisition',
      'demotion',
    ]);
    if (kind === 'special') this.pay(date, stock, 'special-dividend', 0.08);
    if (kind === 'demotion') this.equities.push(`${date},${id},${stock.row},false`);
    if (kind === 'split') {
      const ratio = price > 1000 ? 2 : 0.5;
      this.events.push(`${date},${id},split,,${ratio},,`);
      stock.price /= ratio;
    }
    if (kind === 'rights') {
      this.events.push(`${date},${id},rights,,0.25,${(price * 0.8).toFixed(2)},`);
      stock.price *= 0.96;
    }
    if (kind === 'spin-off') {
      const child = this.list(date, price * 0.4, stock.row.includes('USD') ? 'USD' : 'GBX');
      this.events.push(`${date},${id},spin-off,,0.5,,${child.id}`);
      stock.price *= 0.8;
    }
    if (kind === 'acquisition') {
      this.events.push(`${date},${id},acquisition,,,${(price * 1.02).toFixed(2)},`);
      this.equities.push(`${date},${id},${stock.row},false`);
      this.listed.delete(stock);
    }
  }
}
