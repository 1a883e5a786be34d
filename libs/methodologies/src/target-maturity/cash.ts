import { type Day, dayOf, isoDate, toDay } from '@plumbline/calendar';
import { sum } from '../core/capping';
import type { DayContext } from '../core/context';
import type { Reading } from '../core/facts';
import { IndexStopped } from '../core/index-stopped';
import { readRate } from '../core/readings';
import type { Payment } from './bond-holding';
import type { Maturity, Parameters } from './parameters';

const THIRTEEN_WEEKS = 91;

export interface Cash {
  readonly cash: number;
  /** The last bill rate that was read. */
  readonly bill?: Reading;
}

/** Cash sits in Treasury bills. A payment earns from its own date, index day or not. */
export function cashAfter(
  today: DayContext<Parameters>,
  maturity: Maturity,
  previousDay: Day,
  before: Cash,
  payments: readonly Payment[],
): Cash {
  const { trace, day } = today;
  const held = trace.previous('Cash(t-1)', 'Previous cash', before.cash);
  if (held === 0 && payments.length === 0)
    return { cash: trace.step('Cash(t)', 'Cash', '{Cash(t-1)}', 0), bill: before.bill };

  const { series, term } = billFor(today, maturity, previousDay);
  const bill = readRate(today, series, before.bill, previousDay);
  const rate = trace.input('y', "The bill's discount rate, in percent", bill);
  trace.parameter('T', "The bill's term, in days", term);
  const price = trace.step('Bill', "The bill's price", '1 − {y} / 100 × {T} / 360', 1 - ((rate / 100) * term) / 360);
  if (!(price > 0))
    throw new IndexStopped(`${series} is ${rate} on ${isoDate(bill.day)}, which leaves the bill no price`);
  const grown = (amount: number, from: Day): number => amount * price ** (-(day - from) / term);

  if (payments.length > 0) {
    trace.table(
      'Payments, with grown = amount × Bill^(−days / T)',
      ['id', 'date', 'kind', 'amount', 'days', 'grown', 'position'],
      () =>
        payments.map(({ id, day: paid, kind, amount, position }) => [
          id,
          isoDate(paid),
          kind,
          amount,
          day - paid,
          grown(amount, paid),
          position,
        ]),
    );
  }
  const received = trace.step(
    'Paid',
    'Payments received',
    'Σ grown',
    sum(payments.map(({ amount, day: paid }) => grown(amount, paid))),
  );
  const formula = `{Cash(t-1)} × {Bill}^(−${day - previousDay} / {T}) + {Paid}`;
  return { cash: trace.step('Cash(t)', 'Cash', formula, grown(held, previousDay) + received), bill };
}

/** In its last two months, an index holds the bill that matures soonest after the year's end. */
function billFor(
  { day, parameters, trace }: DayContext<Parameters>,
  { year, yearEndBill }: Maturity,
  previousDay: Day,
): { series: string; term: number } {
  if (day >= dayOf(year, 11, 1)) {
    if (yearEndBill) return { series: yearEndBill.series, term: toDay(yearEndBill.maturity) - previousDay };
    trace.flag('13-week bill', 'The definition names no yearEndBill, so the 13-week bill stands in.');
  }
  return { series: parameters.billRate, term: THIRTEEN_WEEKS };
}
