import type { Day } from '@plumbline/calendar';
import { nextOpening } from '@plumbline/engine';
import {
  type Basket,
  constituentsIn,
  type DivisorMethod,
  type Holding,
  IndexStopped,
  marketValue,
  methodologyOf,
  openDay,
  toPlaces,
  valueOf,
  WEIGHT_PLACES,
} from '@plumbline/methodologies';
import { LEAD_COLUMNS, leadCells, levelsContent, proFormaContent } from './common-files';
import {
  compactDate,
  datedName,
  type DayRecord,
  numberText,
  priceFlagOf,
  ricOf,
  statusOf,
  type UnversionedFile,
} from './day-record';
import { descriptiveOnly, type FileContent, tabbed } from './delimited';
import { eventsContent } from './events-file';

/** The files of an index that is calculated with a divisor. */
export function equityFiles(record: DayRecord): UnversionedFile[] {
  const method = methodologyOf(record.definition).divisor;
  if (!method) throw new RangeError(`${record.definition.methodology} has equity files, and no divisor`);
  const { day, state, resolved, trace, levels, proFormas } = record;
  const basket = method.basket(state.state);
  const next = resolved.next(day);
  const opening = openingOf(record, method);
  const securities = [...basket.holdings, ...proFormas.flatMap(({ targets }) => targets)];
  return [
    { name: datedName(record, '.SDL'), ...levelsContent(record, levels) },
    {
      name: datedName(record, '_CLS.SDC'),
      ...constituentsContent(record, day, { ...basket, holdings: constituentsIn(trace) }),
    },
    {
      name: datedName(record, '_ADJ.SDC'),
      ...constituentsContent(record, next, { ...basket, holdings: opening ?? basket.holdings }, !opening),
    },
    ...(proFormas.length > 0 ? [{ name: datedName(record, '_PRO.SDC'), ...proFormaContent(record, proFormas) }] : []),
    { name: datedName(record, '.SDE'), ...eventsContent(record, [{ ticker: levels[0]?.ticker ?? '', securities }]) },
    { name: datedName(record, '_II.CHR'), ...descriptiveOnly(characteristicsContent(record, basket)) },
  ];
}

/** Undefined if the next day's events cannot be applied without that day's prices. */
function openingOf({ resolved, day, state }: DayRecord, method: DivisorMethod): readonly Holding[] | undefined {
  try {
    const { today, previous } = nextOpening(resolved, state);
    const { holdings } = method.opening?.(today, previous) ?? method.basket(previous.state);
    return openDay(today, day, holdings, method.treatment).holdings;
  } catch (error) {
    if (error instanceof IndexStopped) return undefined;
    throw error;
  }
}

/** Each row carries the divisor, so the file alone gives the price return level. */
function constituentsContent(
  record: DayRecord,
  day: Day,
  { holdings, level }: Basket,
  isUnadjusted: boolean = false,
): FileContent {
  // Holdings that are adjusted for the next day have that day's ids.
  const namedOn = isUnadjusted ? record.day : day;
  const total = marketValue(holdings);
  const rows = holdings.map((holding) => {
    const { id, shares, price, currency, fx, pricedOn } = holding;
    return [
      ...leadCells(record, record.levels[0]?.ticker ?? '', compactDate(day)),
      ...[id, numberText(price), currency, numberText(fx), numberText(shares), numberText(valueOf(holding))],
      ...[
        toPlaces(total > 0 ? valueOf(holding) / total : 0, WEIGHT_PLACES),
        level > 0 ? numberText(total / level) : '',
        statusOf(record),
      ],
      [priceFlagOf(record, id, pricedOn, namedOn), isUnadjusted && 'unadjusted'].filter(Boolean).join(';'),
      ricOf(record, id, namedOn),
    ];
  });
  return tabbed(
    [
      ...LEAD_COLUMNS,
      'TICKER',
      'LOCAL PRICE',
      'CURRENCY',
      'FX RATE',
      'INDEX SHARES',
      'INDEX MARKET CAP',
      'INDEX WEIGHT',
      'INDEX DIVISOR',
      'STATUS',
      'FLAGS',
    ],
    rows,
    ['RIC'],
  );
}

/** A member of a price-weighted index may have no row, and is then listed with empty cells. */
function characteristicsContent(record: DayRecord, { holdings }: Basket): FileContent {
  const { equities } = record.resolved.on(record.day).context.facts;
  const rows = holdings.map(({ id }) => {
    const { company, sector, country, size, characteristics } = equities.on(id, record.day) ?? {};
    const { region, market, ric } = characteristics ?? {};
    const cells = [id, company, sector, country, region, size, market, statusOf(record), ric];
    return [...leadCells(record, record.levels[0]?.ticker ?? ''), ...cells.map((cell) => cell ?? '')];
  });
  return tabbed(
    [
      ...LEAD_COLUMNS,
      'TICKER',
      'COMPANY',
      'SECTOR',
      'COUNTRY',
      'REGION',
      'SIZE',
      'DEVELOPED/EMERGING',
      'STATUS',
      'RIC',
    ],
    rows,
  );
}
