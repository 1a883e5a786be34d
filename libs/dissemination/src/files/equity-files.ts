import { LAST_DAY } from '@plumbline/calendar';
import { nextOpening } from '@plumbline/engine';
import {
  type Basket,
  constituentsIn,
  describeEvent,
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
import { LEAD_COLUMNS, leadCells, levelsText, proFormaText } from './common-files';
import {
  compactDate,
  datedName,
  type DayRecord,
  numberText,
  priceFlagOf,
  statusOf,
  type UnversionedFile,
} from './day-record';
import { tabbed } from './delimited';

/** The files of an index that is calculated with a divisor. */
export function equityFiles(record: DayRecord): UnversionedFile[] {
  const method = methodologyOf(record.definition).divisor;
  if (!method) throw new RangeError(`${record.definition.methodology} has equity files, and no divisor`);
  const { day, state, resolved, trace, levels, proFormas } = record;
  const basket = method.basket(state.state);
  const next = resolved.next(day);
  const opening = openingOf(record, method);
  return [
    { name: datedName(record, '.SDL'), text: levelsText(record, levels) },
    {
      name: datedName(record, '_CLS.SDC'),
      text: constituentsText(record, compactDate(day), { ...basket, holdings: constituentsIn(trace) }),
    },
    {
      name: datedName(record, '_ADJ.SDC'),
      text: constituentsText(
        record,
        compactDate(next),
        { ...basket, holdings: opening ?? basket.holdings },
        opening ? '' : 'unadjusted',
      ),
    },
    ...(proFormas.length > 0 ? [{ name: datedName(record, '_PRO.SDC'), text: proFormaText(record, proFormas) }] : []),
    { name: datedName(record, '.SDE'), text: eventsText(record, basket) },
  ];
}

/** Undefined if the next day's events cannot be applied without that day's prices. */
function openingOf({ resolved, day, state }: DayRecord, method: DivisorMethod): readonly Holding[] | undefined {
  try {
    const { today, previous } = nextOpening(resolved, state);
    return openDay(today, day, method.basket(previous.state).holdings, method.treatment).holdings;
  } catch (error) {
    if (error instanceof IndexStopped) return undefined;
    throw error;
  }
}

/** Each row carries the divisor, so the file alone gives the price return level. */
function constituentsText(record: DayRecord, date: string, { holdings, level }: Basket, flag: string = ''): string {
  const total = marketValue(holdings);
  const rows = holdings.map((holding) => {
    const { id, shares, price, currency, fx, pricedOn } = holding;
    return [
      ...leadCells(record, record.levels[0]?.ticker ?? '', date),
      ...[id, numberText(price), currency, numberText(fx), numberText(shares), numberText(valueOf(holding))],
      ...[
        toPlaces(total > 0 ? valueOf(holding) / total : 0, WEIGHT_PLACES),
        level > 0 ? numberText(total / level) : '',
        statusOf(record),
      ],
      [priceFlagOf(record, id, pricedOn), flag].filter(Boolean).join(';'),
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
  );
}

/** Coming events of what is held or about to be: those that were announced by this day, and all of the next day's. */
function eventsText(record: DayRecord, { holdings }: Basket): string {
  const { resolved, day, proFormas } = record;
  const ids = new Set([...holdings, ...proFormas.flatMap(({ targets }) => targets)].map(({ id }) => id));
  const next = resolved.next(day);
  const rows = resolved
    .on(day)
    .context.facts.events.between(day, LAST_DAY)
    .filter(({ id, announced, day: exDate }) => ids.has(id) && (announced <= day || exDate <= next))
    .map((event) => [
      ...leadCells(record, record.levels[0]?.ticker ?? '', compactDate(event.day)),
      ...[
        event.id,
        event.type.toUpperCase(),
        describeEvent(event),
        compactDate(Math.min(event.announced, day)),
        statusOf(record),
      ],
    ]);
  return tabbed([...LEAD_COLUMNS, 'TICKER', 'ACTION TYPE', 'TERMS', 'ANNOUNCED', 'STATUS'], rows);
}
