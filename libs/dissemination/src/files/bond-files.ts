import { weightsAt } from '@plumbline/engine';
import { CASH, toPlaces, type Weight, WEIGHT_PLACES } from '@plumbline/methodologies';
import { LEAD_COLUMNS, leadCells, levelsText, proFormaText } from './common-files';
import {
  compactDate,
  datedName,
  type DayRecord,
  type UnversionedFile,
  numberText,
  priceFlagOf,
  statusOf,
} from './day-record';
import { tabbed } from './delimited';

/** Each maturity has files of its own. The two digits at the end of their names are the version. */
export function bondFiles(record: DayRecord): UnversionedFile[] {
  const { day, levels, proFormas, definition, state } = record;
  const named =
    (ticker: string, kind: string): UnversionedFile['name'] =>
    (version) =>
      `${compactDate(day)}_${ticker}_${kind}_${String(version).padStart(2, '0')}.txt`;
  const holdings = new Map(levels.map(({ ticker }) => [ticker, weightsAt({ definition }, state, ticker)]));
  return [
    ...levels.flatMap((level) => [
      { name: named(level.ticker, 'VFI2EOD'), text: levelsText(record, [level]) },
      {
        name: named(level.ticker, 'WFI2EOD'),
        text: holdingsText(record, level.ticker, holdings.get(level.ticker) ?? []),
      },
    ]),
    ...[...new Set(proFormas.map(({ ticker }) => ticker))].map((ticker) => ({
      name: named(ticker, 'PROFI'),
      text: proFormaText(
        record,
        proFormas.filter((each) => each.ticker === ticker),
      ),
    })),
    { name: datedName(record, '_II.CHR'), text: characteristicsText(record, holdings) },
  ];
}

/** Face amounts are in index points, so the market values add up to the level. */
function holdingsText(record: DayRecord, ticker: string, weights: readonly Weight[]): string {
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
      ...[toPlaces(weight, WEIGHT_PLACES), statusOf(record), priceFlagOf(record, id, pricedOn)],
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
  );
}

function characteristicsText(record: DayRecord, holdings: ReadonlyMap<string, readonly Weight[]>): string {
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
      return [[...leadCells(record, ticker), ...cells, statusOf(record)]];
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
  );
}
