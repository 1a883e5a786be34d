import { type Day, LAST_DAY, toDay } from '@plumbline/calendar';
import {
  type Bond,
  type BondTerms,
  type Characteristics,
  type CorporateEvent,
  Dated,
  type DatedRecord,
  type DayCount,
  type Equity,
  EVENT_TYPES,
  type FuturesContract,
  NEWEST_REVISION,
  quoteUnitOf,
  type ScheduleEntry,
  withRollDate,
} from '@plumbline/methodologies';
import { compareText } from '@plumbline/refusal';
import type { FactRecord, Fields } from './fact-sheet';

// Turns validated rows into the typed records that methodologies read.

const NO_RECORDS: readonly FactRecord[] = [];

/** One list of rows is typed once for each revision, however many runs read it. */
function typed<Item extends DatedRecord>(
  read: (fields: Fields, dated: DatedRecord, revision: number) => Item,
  rank?: (a: Item, b: Item) => number,
): (records?: readonly FactRecord[], revision?: number) => Dated<Item> {
  const done = new WeakMap<readonly FactRecord[], Map<number, Dated<Item>>>();
  return (records = NO_RECORDS, revision = NEWEST_REVISION) => {
    const byRevision = done.get(records) ?? new Map<number, Dated<Item>>();
    const dated =
      byRevision.get(revision) ??
      new Dated(
        records.map(({ fields, position }) =>
          read(fields, { id: fields.id ?? '', day: toDay(fields.date ?? fields.expiry ?? ''), position }, revision),
        ),
        rank,
      );
    done.set(records, byRevision.set(revision, dated));
    return dated;
  };
}

const optionalNumber = (text: string | undefined): number | undefined =>
  text === undefined ? undefined : Number(text);
const optionalDay = (text: string | undefined): Day | undefined => (text === undefined ? undefined : toDay(text));

function characteristicsOf({ ric, sector, region, market, bond_type, aggregate_rating }: Fields): Characteristics {
  return { ric, sector, region, market, bondType: bond_type, aggregateRating: aggregate_rating };
}

export const equitiesIn = typed((fields, { id, day, position }, revision): Equity => {
  const { company = '', sector = '', country = '', size = '' } = fields;
  const currency = quoteUnitOf(fields.currency ?? '', { revision });
  const [shares, float, member] = [Number(fields.shares), Number(fields.float), fields.member === 'true'];
  return {
    id,
    day,
    position,
    company,
    sector,
    country,
    size,
    currency,
    shares,
    float,
    member,
    characteristics: characteristicsOf(fields),
  };
});

function termsOf(fields: Fields): BondTerms {
  const dayCount = fields.day_count as DayCount;
  // A frequency of 0 gives no coupon dates to count days from. Stored states hold it under these two day counts.
  const leastFrequency = dayCount === '30/360' || dayCount === 'ACT/ACT' ? 0 : 1;
  return withRollDate({
    coupon: Number(fields.coupon ?? 0),
    frequency: Math.max(Number(fields.frequency), leastFrequency),
    dayCount,
    accrualStart: toDay(fields.accrual_start ?? ''),
    firstCoupon: optionalDay(fields.first_coupon),
    maturity: optionalDay(fields.maturity) ?? LAST_DAY,
  });
}

export const bondsIn = typed((fields, { id, day, position }): Bond => {
  const { issuer = '', country = '', currency = '' } = fields;
  const ratings = [fields.sp, fields.moodys, fields.fitch].filter((rating) => rating !== undefined);
  const features = fields.features?.split(';') ?? [];
  return {
    id,
    day,
    position,
    issuer,
    country,
    currency,
    terms: termsOf(fields),
    missingTerms: (['coupon', 'maturity'] as const).filter((column) => fields[column] === undefined),
    face: Number(fields.face),
    ratings,
    features,
    characteristics: characteristicsOf(fields),
  };
});

export const schedulesIn = typed(
  ({ type, value }, { id, day, position }): ScheduleEntry => ({
    id,
    day,
    position,
    type: type as ScheduleEntry['type'],
    value: Number(value),
  }),
  (a, b) => compareText(a.type, b.type),
);

export const futuresIn = typed(({ root = '' }, dated): FuturesContract => ({ ...dated, root }));

const otherOf = (event: CorporateEvent): string => (event.type === 'spin-off' ? event.other : '');

export const eventsIn = typed(
  (fields, { id, day, position }) =>
    ({
      id,
      day,
      position,
      type: fields.type,
      announced: optionalDay(fields.announced) ?? day,
      sequence: Number(fields.sequence ?? 1),
      amount: optionalNumber(fields.amount),
      ratio: optionalNumber(fields.ratio),
      price: optionalNumber(fields.price),
      taxRate: optionalNumber(fields.tax_rate),
      other: fields.other,
    }) as CorporateEvent,
  (a, b) =>
    EVENT_TYPES.indexOf(a.type) - EVENT_TYPES.indexOf(b.type) ||
    compareText(otherOf(a), otherOf(b)) ||
    a.sequence - b.sequence,
);
