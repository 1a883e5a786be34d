import { weightsAt } from '@plumbline/engine';
import { CASH, toPlaces, type Weight, WEIGHT_PLACES } from '@plumbline/methodologies';
import { LEAD_COLUMNS, leadCells, levelsContent, proFormaContent } from './common-files';
import {
  compactDate,
  datedName,
  type DayRecord,
  type UnversionedFile,
  numberText,
  priceFlagOf,
  ricOf,
  statusOf,
} from './day-record';
import { descriptiveOnly, type FileContent, tabbed } from './delimited';
import { eventsContent } from './events-file';

/** Each maturity has files of its own. The two digits at the end of their names are the version. */
export function bondFiles(record: DayRecord): UnversionedFile[] {
  const { day, levels, proFormas, definition, state } = record;
  const named =
    (ticker: string, kind: string): UnversionedFile['name'] =>
    (version) =>
      `${compactDate(day)}_${ticker}_${kind}_${String(version).padStart(2, '0')}.txt`;
  const holdings = new Map(levels.map(({ ticker }) => [ticker, weightsAt({ definition }, state, ticker)]));
  const holders = [...holdings].map(([ticker, held]) => ({
    ticker,
    securities: [...held, ...proFormas.filter((each) => each.ticker === ticker).flatMap(({ targets }) => targets)],
  }));
  return [
    ...levels.flatMap((level) => [
      { name: named(level.ticker, 'VFI2EOD'), ...levelsContent(record, [level]) },
      {
        name: named(level.ticker, 'WFI2EOD'),
        ...holdingsContent(record, level.ticker, holdings.get(level.ticker) ?? []),
      },
    ]),
    ...[...new Set(proFormas.map(({ ticker }) => ticker))].map((ticker) => ({
      name: named(ticker, 'PROFI'),
      ...proFormaContent(
        record,
        proFormas.filter((each) => each.ticker === ticker),
      ),
    })),
    { name: datedName(record, '_II.CHR'), ...characteristicsContent(record, holdings) },
    { name: datedName(record, '.SDE'), ...descriptiveOnly(eventsContent(record, holders)) },
  ];
}

/** Face amounts are in index points, so the market values add up to the level. */
function holdingsContent(record: DayRecord, ticker: string, weights: readonly Weight[]): FileContent {
  const rows = weights.map(({ id, weight, units = 0, price = 0, accrued = 0, pricedOn }) => {
    const dirty = id === CASH ? 100 : price;
    return [
      ...leadCells(record, ticker),
      ...[
        id,
        numberText(units),
        numberText(Number((dirty - accrued).toPrecision(14))),
        numberText(accrued),
        numberText((units * dirty) / 100),
      ],
      ...[toPlaces(weight, WEIGHT_PLACES), statusOf(record), priceFlagOf(record, id, pricedOn), ricOf(record, id)],
    ];
  });
  return tabbed(
    [
      ...LEAD_COLUMNS,
      'TICKER',
      'INDEX FACE',
      'CLEAN PRICE',
      'ACCRUED',
      'INDEX MARKET VALUE',
      'INDEX WEIGHT',
      'STATUS',
      'FLAGS',
    ],
    rows,
    ['RIC'],
  );
}

function characteristicsContent(record: DayRecord, holdings: ReadonlyMap<string, readonly Weight[]>): FileContent {
  const { bonds } = record.resolved.on(record.day).context.facts;
  const rows = [...holdings].flatMap(([ticker, weights]) =>
    weights.flatMap(({ id }) => {
      const bond = bonds.on(id, record.day);
      if (!bond) return [];
      const { issuer, country, currency, terms, face, ratings, features } = bond;
      const cells = [
        id,
        issuer,
        country,
        currency,
        numberText(terms.coupon),
        compactDate(terms.maturity),
        numberText(face),
        ratings.join(';'),
        features.join(';'),
      ];
      const { sector, region, bondType, aggregateRating, market, ric } = bond.characteristics;
      const described = [sector, region, bondType, aggregateRating, market, ric].map((cell) => cell ?? '');
      return [[...leadCells(record, ticker), ...cells, statusOf(record), ...described]];
    }),
  );
  return tabbed(
    [
      ...LEAD_COLUMNS,
      'TICKER',
      'ISSUER',
      'COUNTRY',
      'CURRENCY',
      'COUPON',
      'MATURITY',
      'FACE OUTSTANDING',
      'RATINGS',
      'FEATURES',
      'STATUS',
    ],
    rows,
    ['SECTOR', 'REGION', 'BOND TYPE', 'AGGREGATE RATING', 'DEVELOPED/EMERGING', 'RIC'],
  );
}
