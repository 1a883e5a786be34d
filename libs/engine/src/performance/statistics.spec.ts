import { statisticsOf } from './statistics';

function byPeriod(levels: Record<string, number>, updates?) {
  const dated = Object.entries(levels).map(([date, level]) => ({ date, level: String(level) }));
  return Object.fromEntries(statisticsOf(dated, updates).map((each) => [each.period, each]));
}

it('gives the return, the sample volatility and the deepest fall of the whole range', () => {
  // The returns are 0.1, −0.2 and 0.1: their mean is 0, and their sample variance 0.03.
  const { all } = byPeriod({ '2024-01-08': 100, '2024-01-09': 110, '2024-01-10': 88, '2024-01-11': 96.8 });
  expect(all).toMatchObject({ return: '-0.0320000000', maxDrawdown: '-0.2000000000', annualisedReturn: undefined });
  expect(Number(all.volatility)).toBeCloseTo(Math.sqrt(252 * 0.03), 9);
});

const levels = {
  '2022-06-30': 100,
  '2022-12-30': 125,
  '2023-06-30': 100,
  '2023-12-29': 150,
  '2024-05-31': 120,
  '2024-06-30': 144,
};

it('measures each period from the last close on or before its start, and leaves out those that it cannot cover', () => {
  const returns = Object.entries(byPeriod(levels)).map(([period, each]) => [period, Number(each.return)]);
  expect(Object.fromEntries(returns)).toEqual({
    ...{ '1m': 0.2, '3m': -0.04, '6m': -0.04, ytd: -0.04, '1y': 0.44 },
    ...{ 2022: 0.25, 2023: 0.2, 2024: -0.04, all: 0.44 },
  });
  expect(Number(byPeriod(levels).all.annualisedReturn)).toBeCloseTo(0.2, 3);
});

it("adds up the turnover after a period's first close, so that the base date's purchase is none", () => {
  const updates = [
    { date: '2022-06-30', turnover: '1' },
    { date: '2023-06-30', turnover: '0.1' },
    { date: '2024-05-31', turnover: '0.05' },
  ];
  const { all, '1m': month, 2023: year } = byPeriod(levels, updates);
  expect([all, year, month].map(({ turnover }) => Number(turnover))).toEqual([0.15, 0.1, 0]);
  expect(byPeriod(levels).all.turnover).toBeUndefined();
});

it('gives no figure that is not a number, for one level or for an index at zero', () => {
  expect(byPeriod({ '2024-01-08': 100 }).all).toMatchObject({ return: '0.0000000000', volatility: undefined });
  const { all, 2024: year } = byPeriod({ '2023-12-27': 100, '2023-12-28': 50, '2023-12-29': 0, '2024-01-02': 0 });
  expect(all).toMatchObject({ return: '-1.0000000000', maxDrawdown: '-1.0000000000' });
  expect([year.return, year.volatility, year.maxDrawdown]).toEqual([undefined, undefined, undefined]);
});
