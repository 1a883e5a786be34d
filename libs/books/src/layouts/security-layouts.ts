import type { Fields } from '@plumbline/engine';
import {
  type CorporateEventType,
  EVENT_TYPES,
  LETTER_RATINGS,
  MOODYS_RATINGS,
  SCHEDULE_TYPES,
  type SecurityRecordKind,
} from '@plumbline/methodologies';
import * as bondCell from './bond-cells';
import * as cell from './cells';
import { BOND_CHARACTERISTICS, EQUITY_CHARACTERISTICS } from './characteristics-columns';
import type { CellFault, RecordLayout } from './record-layout';

const equities: RecordLayout = {
  required: {
    date: cell.date,
    id: cell.name,
    company: cell.name,
    sector: cell.name,
    country: cell.country,
    size: cell.tag,
    currency: cell.quoteUnit,
    shares: cell.notNegative,
    float: cell.fraction,
    member: cell.boolean,
  },
  optional: { name: cell.prose, ...EQUITY_CHARACTERISTICS },
  key: ['id', 'date'],
};

const bonds: RecordLayout = {
  required: {
    date: cell.date,
    id: cell.name,
    issuer: cell.name,
    country: cell.country,
    currency: cell.currency,
    coupon: bondCell.coupon,
    frequency: cell.number('1, 2, 3, 4, 6 or 12, or 0 for a bond with no coupon', (value) =>
      [0, 1, 2, 3, 4, 6, 12].includes(value),
    ),
    day_count: bondCell.dayCount,
    accrual_start: cell.date,
    maturity: bondCell.maturity,
    face: cell.notNegative,
  },
  optional: {
    sp: cell.rating('S&P', LETTER_RATINGS),
    moodys: cell.rating("Moody's", MOODYS_RATINGS),
    fitch: cell.rating('Fitch', LETTER_RATINGS),
    features: cell.tags,
    first_coupon: cell.date,
    name: cell.prose,
    ...BOND_CHARACTERISTICS,
  },
  key: ['id', 'date'],
  faultIn({ coupon, frequency, accrual_start: accrualStart = '', maturity, first_coupon: firstCoupon }) {
    if (maturity !== undefined && maturity <= accrualStart)
      return { column: 'maturity', problem: 'must be after accrual_start' };
    if (Number(frequency) === 0 && (Number(coupon) > 0 || firstCoupon !== undefined))
      return { column: 'frequency', problem: 'cannot be 0 for a bond with a coupon' };
    if (firstCoupon !== undefined && !(firstCoupon > accrualStart && firstCoupon <= (maturity ?? firstCoupon)))
      return { column: 'first_coupon', problem: 'must be after accrual_start, and not after maturity' };
    return undefined;
  },
};

const schedules: RecordLayout = {
  required: { id: cell.name, date: cell.date, type: cell.oneOf(SCHEDULE_TYPES), value: cell.notNegative },
  optional: {},
  key: ['id', 'date', 'type'],
  faultIn({ type, value }) {
    if (type !== 'coupon' && Number(value) === 0)
      return { column: 'value', problem: `must be above zero for a ${type ?? ''}` };
    return type !== 'call' && Number(value) > 100
      ? { column: 'value', problem: 'is a percentage, and must be at most 100' }
      : undefined;
  },
};

const futures: RecordLayout = {
  required: { id: cell.name, root: cell.name, expiry: cell.date },
  optional: { name: cell.prose },
  key: ['id'],
};

/** For each type of event, the columns that it needs, and those that it may have. */
const EVENT_COLUMNS: Readonly<
  Record<CorporateEventType, readonly [needed: readonly string[], allowed?: readonly string[]]>
> = {
  rename: [['other']],
  acquisition: [[], ['price', 'other']],
  deletion: [[], ['price']],
  split: [['ratio']],
  rights: [['ratio', 'price']],
  'special-dividend': [['amount'], ['tax_rate', 'sequence']],
  'spin-off': [['other', 'ratio']],
  dividend: [['amount'], ['tax_rate', 'sequence']],
  default: [[]],
  redemption: [['price'], ['ratio']],
};

const EVENT_TERMS = {
  amount: cell.notNegative,
  ratio: cell.positive,
  price: cell.notNegative,
  other: cell.name,
  tax_rate: cell.fraction,
  // A row without one is the first, so 1 is stored as no value.
  sequence: {
    expected: 'a whole number from 1 to 99',
    isNumber: true,
    read: (text: string) => (/^0?[1-9]\d?(\.0*)?$/.test(text) ? String(Number(text)).replace(/^1$/, '') : undefined),
  },
};

const corporateEvents: RecordLayout = {
  required: { date: cell.date, id: cell.name, type: cell.oneOf(EVENT_TYPES) },
  optional: { ...EVENT_TERMS, announced: cell.date },
  key: ['id', 'date', 'type', 'other'],
  sequence: {
    column: 'sequence',
    advice: ({ type = '' }) =>
      type.endsWith('dividend') ? 'if it is another dividend, give it 2 in a column called sequence' : undefined,
  },
  faultIn: faultInEvent,
};

function faultInEvent(fields: Fields): CellFault | undefined {
  const type = fields.type as CorporateEventType;
  const [needed, allowed = []] = EVENT_COLUMNS[type];
  for (const column of Object.keys(EVENT_TERMS)) {
    if (needed.includes(column) && !(column in fields))
      return { column, problem: `is empty, but the type ${type} needs it` };
    if (column in fields && !needed.includes(column) && !allowed.includes(column)) {
      return { column, problem: `has a value, but the type ${type} takes none` };
    }
  }
  if (fields.other === fields.id) return { column: 'other', problem: 'must be another security' };
  if (type !== 'redemption') return undefined;
  if (Number(fields.ratio) > 1) return { column: 'ratio', problem: 'is the part redeemed, and must be at most 1' };
  return (fields.announced ?? '') > (fields.date ?? '')
    ? { column: 'announced', problem: 'must not be after the redemption' }
    : undefined;
}

export const SECURITY_LAYOUTS: Readonly<Record<SecurityRecordKind, RecordLayout>> = {
  equities,
  bonds,
  schedules,
  'corporate-events': corporateEvents,
  futures,
};
