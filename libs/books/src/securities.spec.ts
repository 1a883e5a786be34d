import { runIndex, weightsAt } from '@plumbline/engine';
import { folderOf } from '../test/files';
import { readBook } from './book';

const COMMON = { id: 'IX', name: 'Example', calendar: 'XLON', baseValue: 1000, decimals: 4, carryForwardDays: 5 };
const average = (members, more = {}) => ({
  ...COMMON,
  methodology: 'price-weighted',
  currency: 'USD',
  baseDate: '2024-06-03',
  parameters: { members },
  ...more,
});
const tilt = (parameters = {}, more = {}) => ({
  ...COMMON,
  methodology: 'factor-tilt',
  currency: 'GBP',
  baseDate: '2024-05-31',
  parameters: {
    tickers: { price: 'IX', total: 'IXT', net: 'IXN' },
    countries: ['GB'],
    sizes: ['large'],
    lookbackMonths: 2,
    scoreLimit: 3,
    transform: 'two-to-the-z',
    selectTop: 1,
    maxWeight: 1,
    sectorBand: 0,
    rebalanceMonths: [12],
    maintenanceMonths: [],
    withholdingTax: 0.2,
    ...parameters,
  },
  ...more,
});
const equities = (units, shares = {}) => [
  'date,id,company,sector,country,size,currency,shares,float,member',
  ...Object.entries(units).map(
    ([id, unit]) => `2024-01-02,${id},${id},${id},GB,large,${unit},${shares[id] ?? 1000},1,true`,
  ),
];
const prices = (byDate) => [
  'date,series,value',
  ...Object.entries(byDate).flatMap(([date, all]) =>
    Object.entries(all).map(([id, value]) => `2024-${date},${id},${value}`),
  ),
];

/** The last day's levels and weights. */
async function outcome(definition, files) {
  const { catalogue, facts } = await readBook(folderOf({ 'indexes/IX.json': definition, ...files }));
  const [read] = catalogue.parentsFirst();
  const { days, states, stop } = runIndex({ definition: read, facts });
  if (stop) throw new Error(stop.reason);
  const weights = weightsAt({ definition: read }, states.at(-1), 'IX').map(({ id, weight }) => [
    id,
    Number(weight.toFixed(6)),
  ]);
  return {
    ...Object.fromEntries(days.at(-1).levels.map(({ ticker, level }) => [ticker, level])),
    weights: Object.fromEntries(weights),
  };
}

describe('a minor unit', () => {
  const levelIn = async (unit, currency, more = {}, perMajor = 100) => {
    const closes = prices({ '06-03': { AAA: 100 * perMajor, BBB: 100 }, '06-04': { AAA: 110 * perMajor, BBB: 100 } });
    return (
      await outcome(average(['AAA', 'BBB'], { currency, ...more }), {
        'e.csv': equities({ AAA: unit, BBB: currency }),
        'p.csv': closes,
      })
    ).IX;
  };

  it.each(
    Object.entries({
      GBP: 'GBp GBX GBx',
      ZAR: 'ZAc ZAC ZAr ZAX',
      ILS: 'ILA ILs ILa',
      USD: 'USd USX',
      EUR: 'EUr',
      BWP: 'BWp',
    }).flatMap(([currency, units]) => units.split(' ').map((unit) => [unit, currency])),
  )('%s is a hundredth of %s, and needs no rate', async (unit, currency) => {
    expect(await levelIn(unit, currency)).toBe('1050.0000'); // 1000 × (110 + 100) / (100 + 100)
  });

  it('KWF is a thousandth of KWD', async () => {
    expect(await levelIn('KWF', 'KWD', {}, 1000)).toBe('1050.0000');
  });

  it('is not guessed from an unknown code with small letters', async () => {
    await expect(levelIn('Zar', 'ZAR')).rejects.toThrow('the quote unit "Zar" is not known');
  });

  it('is read in capitals by revision 1', async () => {
    expect(await levelIn('ZAr', 'ZAR', { revision: 1 })).toBe('1099.0099'); // 1000 × 11100 / 10100
    await expect(levelIn('ZAc', 'ZAR', { revision: 1 })).rejects.toThrow('the series ZACZAR is missing');
  });
});

describe('a rename', () => {
  const renames = (...rows) => [
    'date,id,type,other,ratio',
    ...rows.map((row) => (row.includes('split') ? row : `${row},`)),
  ];
  const closes = prices({
    '06-03': { OLD: 100, BBB: 100 },
    '06-04': { NEW: 100, BBB: 100 },
    '06-05': { NEW: 110, BBB: 100 },
  });
  const index = average(['OLD', 'BBB']);

  it.each([1, 2])('keeps the holding, on revision %i', async (revision) => {
    expect(
      await outcome({ ...index, revision }, { 'p.csv': closes, 'c.csv': renames('2024-06-04,OLD,rename,NEW') }),
    ).toEqual({
      IX: '1050.0000', // 1000 × (110 + 100) / 200
      weights: { BBB: 0.47619, NEW: 0.52381 },
    });
  });

  it('is not what an acquisition is, whose `other` is only a note', async () => {
    expect(await outcome(index, { 'p.csv': closes, 'c.csv': renames('2024-06-04,OLD,acquisition,NEW') })).toEqual({
      IX: '1000.0000',
      weights: { BBB: 1 },
    });
  });

  it.each([
    ['carries the old price under the new id', { '06-04': { BBB: 100 } }, [], '1000.0000'],
    [
      'does not read the price of an earlier owner of the new id',
      { '06-02': { NEW: 7 }, '06-03': { OLD: 100, NEW: 7, BBB: 100 }, '06-04': { BBB: 100 } },
      [],
      '1000.0000',
    ],
    [
      'does not read the price of a later owner of the old id',
      { '06-04': { OLD: 7, NEW: 110, BBB: 100 } },
      [],
      '1050.0000',
    ],
    [
      'follows a second rename',
      { '06-04': { NEW: 100, BBB: 100 }, '06-05': { NEWER: 110, BBB: 100 } },
      ['2024-06-05,NEW,rename,NEWER'],
      '1050.0000',
    ],
    [
      'follows a rename back',
      { '06-04': { NEW: 100, BBB: 100 }, '06-05': { OLD: 110, BBB: 100 } },
      ['2024-06-05,NEW,rename,OLD'],
      '1050.0000',
    ],
    // 1000 × (55 + 100) / (50 + 100)
    [
      'takes a split of the same day under the old id',
      { '06-04': { NEW: 55, BBB: 100 } },
      ['2024-06-04,OLD,split,,2'],
      '1033.3333',
    ],
    [
      'takes a split of the same day under the new id',
      { '06-04': { NEW: 55, BBB: 100 } },
      ['2024-06-04,NEW,split,,2'],
      '1033.3333',
    ],
  ])('%s', async (_, later, more, level) => {
    const files = {
      'p.csv': prices({ '06-03': { OLD: 100, BBB: 100 }, ...later }),
      'c.csv': renames('2024-06-04,OLD,rename,NEW', ...more),
    };
    expect((await outcome(index, files)).IX).toBe(level);
  });

  it('lets two securities swap ids', async () => {
    const files = {
      'p.csv': prices({ '06-03': { AAA: 100, BBB: 50 }, '06-04': { AAA: 50, BBB: 110 } }),
      'c.csv': renames('2024-06-04,AAA,rename,BBB', '2024-06-04,BBB,rename,AAA'),
    };
    expect(await outcome(average(['AAA']), files)).toEqual({ IX: '1100.0000', weights: { BBB: 1 } });
  });

  it('stops an index that holds both ids, and refuses two renames of one security', async () => {
    await expect(outcome(index, { 'p.csv': closes, 'c.csv': renames('2024-06-04,OLD,rename,BBB') })).rejects.toThrow(
      'OLD is renamed BBB on 2024-06-04, but both are held',
    );
    await expect(
      outcome(index, { 'p.csv': closes, 'c.csv': renames('2024-06-04,OLD,rename,NEW', '2024-06-04,OLD,rename,OTHER') }),
    ).rejects.toThrow(/line 2.*as OLD is renamed OTHER on the same day/);
  });
});

describe('an index of two stocks that start at a half each', () => {
  const history = {
    '03-28': { AAA: 900, BBB: 980 },
    '04-30': { AAA: 1100, BBB: 1010 },
    '05-31': { AAA: 1000, BBB: 1000 },
  };
  const files = (...events) => ({
    'e.csv': equities({ AAA: 'GBX', BBB: 'GBX' }),
    'p.csv': prices({ ...history, '06-03': { AAA: 950, BBB: 1000 } }),
    'c.csv': ['date,id,type,amount,tax_rate,sequence', ...events.map((event) => `2024-06-03,AAA,${event}`)],
  });

  it.each([
    // AAA falls 50p, which is 25 points. The net return loses 20% of 30p, or of all 50p.
    [['dividend,30,0.2,', 'dividend,20,0,2'], '997.0000'],
    [['dividend,25,,1', 'dividend,25,,2'], '995.0000'],
  ])('is paid two dividends of one day: %j', async (events, IXN) => {
    expect(await outcome(tilt(), files(...events))).toMatchObject({ IX: '975.0000', IXT: '1000.0000', IXN });
  });

  it('is told how to record a second dividend, and is paid a repeated row once', async () => {
    await expect(outcome(tilt(), files('dividend,30,0.2,', 'dividend,20,0,'))).rejects.toThrow(
      'give it 2 in a column called sequence',
    );
    expect((await outcome(tilt(), files('dividend,25,,', 'dividend,25,,1'))).IXT).toBe('987.5000');
  });

  it.each([
    [{}, '', '1000.0000'],
    // The divisor falls by 2.5%, so 25 points become 25.641, of which 20% or 10% is tax.
    [{ taxSpecialDividends: true }, '', '994.8718'],
    [{ taxSpecialDividends: true }, '0.1', '997.4359'],
  ])(
    'with %j and a tax rate of "%s" has a net return of %s after a special dividend',
    async (parameters, rate, IXN) => {
      expect(await outcome(tilt(parameters), files(`special-dividend,50,${rate},`))).toMatchObject({
        IX: '1000.0000',
        IXT: '1000.0000',
        IXN,
      });
    },
  );

  it.each([
    [2, 0.5],
    [1, 0.090909],
  ])('on revision %i weighs a stock that has split ten for one since its row at %d', async (revision, AAA) => {
    const split = {
      ...files(),
      'e.csv': equities({ AAA: 'GBX', BBB: 'GBX' }, { AAA: 100 }),
      'p.csv': prices(history),
      'c.csv': ['date,id,type,ratio', '2024-02-01,AAA,split,10'],
    };
    expect((await outcome(tilt({}, { revision }), split)).weights.AAA).toBe(AAA);
  });
});

it('needs a newer release for a revision that it does not know, whatever keys come with it', async () => {
  await expect(outcome(average(['AAA'], { revision: 99, newKey: true }), {})).rejects.toThrow(
    /revision is 99, .* a newer release is needed/,
  );
});
